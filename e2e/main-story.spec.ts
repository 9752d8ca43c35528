import { expect, expectAccessible, signIn, test } from "./fixtures";
import { box, impactDialog, openCell, pressSave, save, setRange } from "./matrix-steps";
import { pick, visit } from "./people";

test("a tick, a deny and a revoked role are each obeyed on the very next request", async ({
  page,
  browser,
  baseURL,
}) => {
  const una = await (await browser.newContext({ baseURL })).newPage();
  await signIn(una, "una");
  await signIn(page, "root");
  const statusOfProjects = () => visit(una, "/projects");
  const projects = una.getByRole("table").getByRole("link");
  const VIEW = "View projects in Projects";

  expect(await statusOfProjects()).toBe(403);

  await test.step("the role gets a permission and a range, and a group gets the role", async () => {
    await visit(page, "/");
    await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Role authorization" }).click();
    await expect(page.getByRole("list", { name: "Roles" })).toBeVisible();
    await expectAccessible(page);
    await pick(page, "Role", "Reviewer");
    await page.getByRole("searchbox").fill("projects");
    await box(page, VIEW).check();
    await setRange(page, VIEW, "Group");
    await save(page);
    expect(await statusOfProjects()).toBe(403);

    await page.getByRole("button", { name: "Add holders" }).click();
    await pick(page, "Groups", "Advisory board");
    await page.getByRole("button", { name: "Assign", exact: true }).click();
    await expect(page.getByText("Assigned Reviewer")).toBeVisible();
  });

  await test.step("a member of a subgroup sees the records in range, and no others", async () => {
    await una.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Home" }).click();
    await expect(una.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Projects" })).toBeVisible();
    expect(await statusOfProjects()).toBe(200);
    expect((await projects.allTextContents()).sort()).toEqual(["Citation study", "Programme review"]);
  });

  await test.step("a deny wins over the allow, until it is lifted", async () => {
    await (await openCell(page, VIEW)).getByLabel("Deny").selectOption("Wholly");
    await page.keyboard.press("Escape");
    await pressSave(page);
    await expect(impactDialog(page).getByRole("region", { name: "Loses access" })).toContainText(/View projects.*Una/);
    expect(await statusOfProjects()).toBe(200);
    await impactDialog(page).getByRole("button", { name: "Confirm and save" }).click();
    await expect(impactDialog(page)).toBeHidden();
    expect(await statusOfProjects()).toBe(403);

    await (await openCell(page, VIEW)).getByLabel("Deny").selectOption("No deny");
    await page.keyboard.press("Escape");
    await save(page);
    expect(await statusOfProjects()).toBe(200);
  });

  await test.step("the role is taken away", async () => {
    await page.getByRole("link", { name: /^\d+ holders?$/ }).click();
    await page.getByRole("button", { name: "Actions for Advisory board" }).click();
    await page.getByRole("menuitem", { name: "Remove" }).click();
    await page.getByRole("dialog").getByRole("button", { name: "Remove" }).click();
    await impactDialog(page).getByRole("button", { name: "Confirm and save" }).click();
    await expect(page.getByText("Nobody holds this role yet")).toBeVisible();
    expect(await statusOfProjects()).toBe(403);
  });
  await una.context().close();
});
