import { HAS_HP_LABS, hpLabsDocument } from "@/test/hp-labs";
import { expect, test } from "./fixtures";
import { box, impactDialog, openMatrix, save, saveBar } from "./matrix-steps";
import { pick } from "./people";

test("americas_large: its matrix and its Role-User screen open, scroll and save", async ({ page, startServer }) => {
  test.skip(!HAS_HP_LABS, "The HP Labs data is absent.");
  const document = hpLabsDocument("americas_large");
  const server = await startServer({});
  const admin = { users: [{ key: "admin" }], assignments: [{ role: "mug.sysadmin", user: "admin" }] };
  expect((await server.request("PUT", "/api/v1/policy", { body: document })).status).toBe(200);
  await server.change({ put: admin });
  await page.context().setExtraHTTPHeaders({ authorization: `Bearer ${await server.tokenFor("admin")}` });

  const role = "r1";
  const { module, operation } = document.modules
    .flatMap(({ key, operations }) => operations.map((item) => ({ module: key, operation: item.key })))
    .findLast((item) => !document.grants.some((grant) => grant.role === role && grant.operation === item.operation));
  const holder = document.assignments.find((assignment) => assignment.role === role).user;
  const isOpenTo = async (id: string) => {
    const body = { subject: { type: "user", id }, action: { name: operation }, resource: { type: module, id: "*" } };
    return (await server.request("POST", "/access/v1/evaluation", { body })).body.decision;
  };

  await openMatrix(page, { role }, server.url);
  expect(Number(await page.getByRole("grid").getAttribute("aria-rowcount"))).toBeGreaterThan(2000);
  await page.evaluate(() => window.scrollTo(0, window.document.body.scrollHeight));
  await box(page, `${operation} in ${module}`).check();
  expect(await page.getByRole("row").count()).toBeLessThan(50);

  await page.keyboard.press("Control+Home");
  await expect(box(page, "All of the section Section 1")).toBeFocused();
  await expect(box(page, "All of the section Section 1")).toBeInViewport();
  await expect(saveBar(page)).toContainText("1 unsaved change");
  expect(await isOpenTo(holder)).toBe(false);
  await save(page, { reviewed: document.assignments.filter((assignment) => assignment.role === role).length >= 20 });
  expect(await isOpenTo(holder)).toBe(true);

  await page.getByRole("link", { name: "Role-User" }).click();
  await expect(page.getByText("1–25 of 399")).toBeVisible();
  await page.getByRole("link", { name: role, exact: true }).click();
  await page.getByRole("button", { name: "Add holders" }).click();
  await pick(page, "Users", "admin");
  await page.getByRole("button", { name: "Assign", exact: true }).click();
  await expect(page.getByText(`Assigned ${role}`)).toBeVisible();
  await expect(impactDialog(page)).toBeHidden();
  expect(await isOpenTo("admin")).toBe(true);
});
