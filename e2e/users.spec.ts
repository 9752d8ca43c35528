import { actAs, expect, expectAccessible, test, unique } from "./fixtures";
import { anotherBrowser, button, confirmImpact, membersOf, pick, policyOf, signInAsNew, visit } from "./people";
import { holdPages } from "./slow-pages";

test.beforeEach(({ page, api }) => actAs(page, api, "root"));

test("a user with a hostile name is added, found, disabled at once, and deleted", async ({ page, api, browser }) => {
  const key = `${unique("x")}/%2F?a&b#c`;
  const name = `<script>alert("x")</script> O'Hara_%`;
  const dialog = page.getByRole("dialog");
  await visit(page, "/admin/users");
  await button(page, "Add user").click();
  await dialog.getByLabel("Full name").fill(name);
  await dialog.getByLabel("User name").fill("ADA");
  await dialog.getByLabel("E-mail address").fill("not an address");
  await pick(dialog, "Groups", "Workshop");
  await button(dialog, "Add user").click();
  await expect(dialog.getByRole("alert")).toContainText("already goes by “ADA”");
  await dialog.getByLabel("User name").fill(key);
  await button(dialog, "Add user").click();
  await expect(dialog.getByRole("alert")).toContainText(/e-?mail/i);
  await expect(dialog.getByLabel("Full name")).toHaveValue(name);
  await expectAccessible(page);
  await dialog.getByLabel("E-mail address").clear();
  await button(dialog, "Add user").click();

  await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  await expect(page.getByRole("list", { name: "Roles" })).toContainText("Inherited from Sample Institute");
  await expect(button(page, "Password link")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("link", { name: "Effective permissions" }).click();
  await expect(page.getByText("View projects")).toBeVisible();

  const theirs = await anotherBrowser(browser, api);
  await signInAsNew(theirs, api, key);
  const status = async () => (await theirs.request.get("/projects", { maxRedirects: 0 })).status();
  expect(await status()).toBe(200);
  await button(page, "Disable").click();
  await button(dialog, "Disable").click();
  await confirmImpact(page);
  await theirs.goto("/projects");
  await expect(theirs).toHaveURL(/\/signin/);
  await theirs.context().close();

  await visit(page, "/admin/users", { q: "_%", state: "disabled" });
  await expect(page.getByRole("row")).toHaveCount(2);
  await page.getByRole("link", { name }).click();
  await button(page, "More actions").click();
  await page.getByRole("menuitem", { name: "Delete user" }).click();
  await button(dialog, "Delete").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Users");
  expect((await policyOf(api)).users.map((user) => user.key)).not.toContain(key);
});

test("moving a user asks which of their own roles to keep", async ({ page, api }) => {
  const user = unique("mover");
  await api.change({
    put: {
      users: [{ key: user }],
      memberships: [{ user, group: "workshop" }],
      assignments: [
        { user, role: "team-leader", at: "workshop" },
        { user, role: "auditor" },
        { user, role: "buyer" },
      ],
    },
  });
  await visit(page, "/admin/users/view", { user });
  await button(page, "Move from Workshop").click();
  const dialog = page.getByRole("dialog");
  await pick(dialog, "To", "Cryogenics");
  await expect(dialog.getByRole("checkbox", { name: "Team leader" })).not.toBeChecked();
  await dialog.getByRole("checkbox", { name: "Team leader" }).check();
  await dialog.getByRole("checkbox", { name: "Auditor" }).uncheck();
  await expectAccessible(page);
  await button(dialog, "Move").click();
  await confirmImpact(page);
  await expect(page.getByRole("list", { name: "Groups" }).getByRole("link")).toHaveText(["Cryogenics"]);
  const roles = page.getByRole("list", { name: "Roles" }).getByRole("listitem");
  await expect(roles).toHaveText([/^Buyer/, /^Team leader at Cryogenics/, /^User/]);

  await button(page, "Remove the role Team leader at Cryogenics").click();
  await button(page, "Remove role").click();
  await confirmImpact(page);
  await expect(roles).toHaveText([/^Buyer/, /^User/]);

  await button(page, "Remove from Cryogenics").click();
  await button(dialog, "Remove").click();
  await expect(dialog.getByRole("alert")).toContainText("A prerequisite is missing");
  await api.change({ delete: { users: [{ key: user }] } });
});

test("a bulk action reaches those selected across searches, and nobody else", async ({ page, api }) => {
  const group = unique("bulk");
  const users = ["ann", "ben", "cat"].map((name) => `${group}-${name}`);
  await api.change({ put: { groups: [{ key: group }], users: users.map((key) => ({ key })) } });
  await visit(page, "/admin/users");
  for (const user of [users[0], users[2]]) {
    await page.getByRole("searchbox", { name: "Search users" }).fill(user);
    await expect(page.getByRole("row")).toHaveCount(2);
    await page.getByLabel(`Select ${user}`).check();
  }
  await expectAccessible(page);
  await button(page, "Add to group").click();
  await pick(page.getByRole("dialog"), "Group", group);
  await button(page.getByRole("dialog"), "Add to group").click();
  await expect(page.getByText("2 users added to the group")).toBeVisible();
  expect(await membersOf(api, group)).toEqual([users[0], users[2]]);

  await page.getByRole("searchbox", { name: "Search users" }).clear();
  await expect(page).not.toHaveURL(/q=/);
  await pick(page, "Group", group);
  await expect(page.getByRole("row")).toHaveCount(3);
  await page.getByLabel("Select all on this page").check();
  await button(page, "More actions").click();
  await page.getByRole("menuitem", { name: "Disable" }).click();
  await button(page.getByRole("dialog"), "Disable").click();
  await expect(page.getByRole("table").getByText("Disabled")).toHaveCount(2);
  const disabled = (await policyOf(api)).users.filter((user) => user.disabled && users.includes(user.key));
  expect(disabled.map(({ key }) => key)).toEqual([users[0], users[2]]);
});

test("a filter that is chosen before a search is answered keeps the search", async ({ page }) => {
  await visit(page, "/admin/users");
  const pages = await holdPages(page);
  await page.getByRole("searchbox", { name: "Search users" }).fill("Otto");
  await pages.asked;
  await page.getByRole("combobox", { name: "State" }).selectOption("disabled");
  pages.release();
  await expect(page).toHaveURL("/admin/users?q=Otto&state=disabled");
});
