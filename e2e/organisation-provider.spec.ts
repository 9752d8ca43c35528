import type { Page } from "@playwright/test";
import { TOTP } from "otpauth";
import { freePort } from "@/test/free-port";
import { type SpawnedServer, spawnServer } from "@/test/spawn-server";
import { expect, expectAccessible, test } from "./fixtures";
import { type Person, startProvider } from "./organisation-provider";

let provider: Awaited<ReturnType<typeof startProvider>>;
let server: SpawnedServer;

test.describe.configure({ mode: "serial" });

test.beforeAll(async () => {
  const PORT = String(await freePort());
  provider = await startProvider(`http://127.0.0.1:${PORT}`);
  const env = {
    PORT,
    MUG_OIDC_ISSUER: provider.issuer,
    MUG_OIDC_CLIENT_ID: "mug",
    MUG_OIDC_CLIENT_SECRET: "the client's secret",
    MUG_OIDC_NAME: "Sample ID",
  };
  const users = [
    { key: "ada", aliases: [`${provider.issuer}#A-1`], email: "ada@example.org" },
    { key: "bo", email: "bo@example.org" },
    { key: "cy", aliases: [`${provider.issuer}#C-3`] },
    { key: "off", aliases: [`${provider.issuer}#O-9`], disabled: true },
    { key: "twin-1", email: "twins@example.org" },
    { key: "twin-2", email: "twins@example.org" },
  ];
  server = await spawnServer({
    env,
    policy: { format: 1, users, assignments: [{ role: "mug.sysadmin", user: "ada" }] },
  });
});

test.afterAll(async () => {
  await server.close();
  provider.close();
});

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function arrive(page: Page, person: Person) {
  provider.state.person = person;
  await page.context().clearCookies();
  await page.goto(`${server.url}/account`);
  await page.locator("html[data-hydrated]").waitFor();
  await button(page, "Continue with Sample ID").click();
  await page.waitForURL(/\/account$|error=/);
  await page.locator("html[data-hydrated]").waitFor();
}

/** Who the person is here, if anyone. */
async function userOf(page: Page, person: Person) {
  await arrive(page, person);
  return (await (await page.request.get(`${server.url}/api/v1/me`)).json()).user;
}

test("a person is found by issuer and subject, and by nothing else", async ({ page }) => {
  expect(await userOf(page, { sub: "A-1" })).toBe("ada");
  for (const person of [
    { sub: "a-1" },
    { sub: "ada" },
    { sub: "O-9" },
    { sub: "B-2", email: "bo@example.org", email_verified: true },
  ])
    expect(await userOf(page, person)).toBeUndefined();
  await expect(page.getByText("you have no active account here")).toBeVisible();
  await expectAccessible(page);
});

test("an old sign-in at the provider is confirmed there, and a second factor is still asked for", async ({ page }) => {
  await arrive(page, { sub: "C-3", age: 1800 });
  await button(page, "Add second factor").click();
  await expect(button(page, "Confirm with Sample ID")).toBeVisible();
  await expectAccessible(page);
  provider.state.person = { sub: "C-3" };
  await Promise.all([page.waitForEvent("load"), button(page, "Confirm with Sample ID").click()]);

  const factor = `${server.url}/api/v1/account/second-factor`;
  const { secret, recoveryCodes } = await (await page.request.post(factor)).json();
  await expect(
    await page.request.post(`${factor}/confirm`, { data: { code: new TOTP({ secret }).generate() } }),
  ).toBeOK();

  expect(await userOf(page, { sub: "C-3", amr: ["pwd", "mfa"] })).toBe("cy");
  expect(await userOf(page, { sub: "C-3" })).toBeUndefined();
  await page.getByLabel("Code").fill(recoveryCodes[0]);
  await button(page, "Verify").click();
  await expect(page).toHaveURL(`${server.url}/account`);
});

test("an old sign-in is confirmed with a password in place, and what was typed is kept", async ({ page }) => {
  const password = "marmalade under the telescope";
  const { url } = (await server.request("POST", "/api/v1/password-links", { body: { user: "ada" } })).body;
  await server.request("POST", "/api/v1/sign-in/password", {
    body: { token: new URL(url).searchParams.get("token"), password },
  });
  await arrive(page, { sub: "A-1", age: 1800 });
  await button(page, "New token").click();
  await page.getByLabel("Name").fill("nightly");
  await button(page, "Create token").click();
  await page.getByLabel("Your password").fill(password);
  await expectAccessible(page);
  await button(page, "Confirm").click();
  await button(page, "Done").click();
  await expect(button(page, "Revoke nightly")).toBeVisible();
});

test("once turned on, a verified address links one account, once", async ({ page }) => {
  await server.close();
  server = await spawnServer({ env: { ...server.env, MUG_OIDC_LINK_BY_EMAIL: "true" } });
  const verified = (sub: string, email: string) => ({ sub, email, email_verified: true });
  expect(await userOf(page, { sub: "B-2", email: "bo@example.org", email_verified: false })).toBeUndefined();
  expect(await userOf(page, verified("B-2", "Bo@example.org"))).toBe("bo");
  expect(await userOf(page, { sub: "B-2" })).toBe("bo");
  for (const email of ["bo@example.org", "ada@example.org", "twins@example.org"])
    expect(await userOf(page, verified("newcomer", email))).toBeUndefined();
});

test("a provider that is down is said to be", async ({ page }) => {
  provider.close();
  await page.goto(`${server.url}/signin`);
  await page.locator("html[data-hydrated]").waitFor();
  await button(page, "Continue with Sample ID").click();
  await expect(page.getByText("could not be reached")).toBeVisible();
});
