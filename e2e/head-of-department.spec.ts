import { expect, expectAccessible, signIn, test, unique } from "./fixtures";
import { button, confirmImpact, membersOf, pick, visit } from "./people";

const OUTSIDE = /Sample Institute|Finance|Administration|Workshop|Robin Okafor|Eve Laurent|Max Lindqvist|Ivy Chen/;

test.beforeEach(({ page }) => signIn(page, "hal"));

test("a head of department hires, assigns, moves and checks within their subtree", async ({ page, api }) => {
  const user = unique("hire");
  const dialog = page.getByRole("dialog");
  await visit(page, "/admin/users");
  await button(page, "Add user").click();
  await dialog.getByLabel("Full name").fill(user);
  await dialog.getByLabel("User name").fill(user);
  await expect(button(dialog, "Add user")).toHaveAccessibleDescription(/Choose a group/);
  await dialog.getByRole("combobox", { name: "Groups" }).fill("Finance");
  await expect(dialog.getByText("No groups match.")).toBeVisible();
  await pick(dialog, "Groups", "Lasers");
  await button(dialog, "Add user").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(user);

  await button(page, "Assign role").click();
  await dialog.getByRole("combobox", { name: "Role" }).fill("SysAdmin");
  await expect(dialog.getByRole("option", { name: "SysAdmin" })).toBeDisabled();
  await pick(dialog, "Role", "Team leader");
  await button(dialog, "Assign").click();
  await expect(page.getByRole("list", { name: "Roles" })).toContainText("Team leader");

  await button(page, "Move from Lasers").click();
  await pick(dialog, "To", "Plasma");
  await expect(dialog.getByRole("checkbox", { name: "Team leader" })).toBeChecked();
  await button(dialog, "Move").click();
  await confirmImpact(page);
  expect(await membersOf(api, "plasma")).toContain(user);

  await page.getByRole("main").getByRole("link", { name: "Check access" }).click();
  await pick(page, "Operation", "View projects");
  await button(page, "Check").click();
  await expect(page.getByRole("list", { name: "Grants" })).toContainText("part of a group that you may not read");
  await expectAccessible(page);
  await api.change({ delete: { users: [{ key: user }] } });
});

test("no page of theirs holds a name from outside it, not even unseen", async ({ page }) => {
  const pages = [
    "/admin/users",
    "/admin/users?q=e",
    "/admin/users?group=finance",
    "/admin/users/view?user=di",
    "/admin/groups",
    "/admin/groups?group=plasma",
    "/admin/groups?group=plasma&tab=roles",
    "/admin/groups?group=plasma&tab=permissions",
    "/admin/groups?group=finance",
    "/admin/check?user=di&module=orders&operation=read",
    "/admin/check?user=eve&module=orders&operation=read",
    "/admin/check?ask=who&module=projects&operation=read",
  ];
  for (const path of pages) {
    const answer = await page.request.get(path);
    expect([path, answer.status(), OUTSIDE.exec(await answer.text())?.[0]]).toEqual([path, 200, undefined]);
  }
  for (const user of ["eve", "nobody"])
    expect((await page.request.get(`/admin/users/view?user=${user}`)).status()).toBe(404);
});

test("what lies beyond it is greyed with its reason, or refused", async ({ page, api }) => {
  await visit(page, "/admin/users/view", { user: "di" });
  await expect(button(page, "Disable")).toBeDisabled();
  await button(page, "Disable").focus();
  await expect(page.getByRole("tooltip")).toContainText("not wholly within the range");

  await visit(page, "/admin/groups", { group: "physics" });
  await expect(button(page, "Move to")).toHaveAccessibleDescription(/outside your range/);
  await expect(page.getByRole("treeitem", { name: "Physics" })).toHaveAttribute("draggable", "false");
  await page.getByRole("combobox", { name: "Add a member" }).fill("Eve Laurent");
  await expect(page.getByText("No users match.")).toBeVisible();

  await visit(page, "/admin/users/view", { user: "hal" });
  await button(page, "Assign role").click();
  await pick(page.getByRole("dialog"), "Role", "Team leader");
  await button(page.getByRole("dialog"), "Assign").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("You cannot give what you do not have");

  const attempts = [
    { put: { memberships: [{ user: "bo", group: "finance" }] } },
    { put: { memberships: [{ user: "eve", group: "optics" }] } },
    { put: { users: [{ key: "di", disabled: true }] } },
    { put: { groups: [{ key: "optics", parent: null }] } },
    { delete: { users: [{ key: "eve" }] } },
  ];
  for (const data of attempts) {
    const answer = await page.request.post("/api/v1/changes", { data, headers: { origin: api.url } });
    const { code, detail } = await answer.json();
    expect([data, code, OUTSIDE.exec(detail)?.[0]]).toEqual([data, "forbidden", undefined]);
  }
});
