import type { Page } from "@playwright/test";
import { TOTP } from "otpauth";
import type { ApiClient } from "@/test/api-client";
import { startMailServer } from "@/test/mail-server";
import { DEMO_PASSWORD, expect, expectAccessible, signIn, test, unique } from "./fixtures";
import { button, visit } from "./people";

const PASSWORD = "marmalade under the telescope";

const alert = (page: Page) => page.locator("main, [role=dialog]").getByRole("alert");
const whoIs = async (page: Page) =>
  (await (await page.request.get(new URL("/api/v1/me", page.url()).href)).json()).user;

async function submit(page: Page, user: string, password: string) {
  await page.getByLabel("User name").fill(user);
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
}

async function newUser(api: ApiClient, { password = true } = {}) {
  const user = unique("sample");
  await api.change({ put: { users: [{ key: user }] } });
  if (password) {
    const { url } = (await api.request("POST", "/api/v1/password-links", { body: { user } })).body;
    const body = { token: new URL(url).searchParams.get("token"), password: PASSWORD };
    expect((await api.request("POST", "/api/v1/sign-in/password", { body, token: null })).status).toBe(200);
  }
  return user;
}

async function typeCodeOfShownKey(page: Page) {
  const uri = await page.getByRole("link", { name: "Open it in an app" }).getAttribute("href");
  await page
    .getByLabel("Code", { exact: true })
    .fill(new TOTP({ secret: new URL(uri).searchParams.get("secret") }).generate());
  await page.keyboard.press("Enter");
}

test("signing in leads to the page that was asked for, and a cookie replayed after sign-out stays out", async ({
  page,
  context,
  api,
}) => {
  const user = await newUser(api);
  await visit(page, "/account?from=mail");
  await submit(page, user, "not the password");
  await expect(alert(page)).toHaveText("The user name or the password is wrong.");
  await expect(page.getByLabel("User name")).toHaveValue(user);
  await expectAccessible(page);
  await submit(page, user, PASSWORD);
  await expect(page).toHaveURL("/account?from=mail");

  const cookies = await context.cookies();
  expect(cookies.find(({ name }) => name === "mug.session-token")).toMatchObject({
    httpOnly: true,
    sameSite: "Lax",
    domain: "127.0.0.1",
  });
  await page.locator("html[data-hydrated]").waitFor();
  await page.getByRole("list", { name: "Sign-ins" }).getByRole("button", { name: "Sign out" }).click();
  await expect(page.getByText("You have signed out.")).toBeVisible();

  // As a slow answer from before the sign-out would.
  await context.addCookies(cookies);
  expect(await (await page.request.get("/api/auth/session")).json()).toEqual({});
  await page.goto("/account");
  await expect(page).toHaveURL(/\/signin/);
});

test("a form sent before its scripts arrive still signs in, and another site as callbackUrl is ignored", async ({
  page,
}) => {
  let release: () => void;
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/_next/static/**/*.js", (route) => held.then(() => route.continue()));
  await page.goto("/signin?callbackUrl=//elsewhere.test/", { waitUntil: "commit" });
  await page.waitForFunction(() => document.readyState !== "loading");
  await submit(page, "ada", DEMO_PASSWORD);
  release();
  await expect(page).toHaveURL("/");
  expect(await whoIs(page)).toBe("ada");
});

test("another site can neither sign a browser in nor out, and a client's headers name nobody", async ({
  page,
  api,
}) => {
  await signIn(page, "bo");
  const { csrfToken } = await (await page.request.get("/api/auth/csrf")).json();
  const form = { csrfToken, username: "ada", password: DEMO_PASSWORD };
  for (const action of ["signout", "callback/credentials"]) {
    const foreign = await page.request.post(`/api/auth/${action}`, {
      form,
      headers: { origin: "http://elsewhere.test" },
    });
    expect(foreign.status()).toBe(403);
    await page.request.post(`/api/auth/${action}`, { form: { ...form, csrfToken: "guessed" }, maxRedirects: 0 });
  }
  const headers = { "remote-user": "root", "x-mug-visit": "root", "x-forwarded-user": "root" };
  expect((await (await page.request.get("/api/v1/me", { headers })).json()).user).toBe("bo");
  expect((await api.request("GET", "/account", { token: null, headers })).headers.get("location")).toContain("/signin");
});

test("malformed requests to next-auth are refused without a server error", async ({ page }) => {
  const { csrfToken } = await (await page.request.get("/api/auth/csrf")).json();
  const post = (path: string, data: unknown) =>
    page.request.post(`/api/auth/${path}`, { data, headers: { "content-type": "application/json" }, maxRedirects: 0 });
  const get = (path: string) => page.request.get(`/api/auth/${path}`, { maxRedirects: 0 });
  const answers = [
    await post("callback/credentials", Buffer.from("{")),
    await post("callback/credentials", { csrfToken, username: { key: "root" }, callbackUrl: [1] }),
    await post("callback/credentials?callbackUrl=javascript:1", { csrfToken, username: "nobody", json: "true" }),
    await post("callback/organisation", { csrfToken }),
    await post("_log", { code: "forged" }),
    await get("callback/credentials"),
    await get("session?callbackUrl=%00"),
    await get("error?error=Configuration"),
    await post("callback/credentials", { ...Array(20_000).fill(1) }),
  ];
  expect(answers.map((answer) => answer.status())).toEqual([400, 400, 401, 404, 404, 404, 200, 302, 413]);
});

test("a browser whose next-auth cookies are damaged still signs in", async ({ page, context, baseURL }) => {
  for (const value of ["junk", "javascript:1", "%2F%2F%5B", "https://elsewhere.test/"]) {
    const names = ["callback-url", "csrf-token", "session-token"];
    await context.addCookies(names.map((name) => ({ name: `mug.${name}`, value, url: baseURL })));
    expect((await page.request.get("/api/auth/csrf")).status()).toBe(200);
  }
  await context.addCookies([{ name: "mug.callback-url", value: "junk", url: baseURL }]);
  await visit(page, "/signin?callbackUrl=/projects");
  await submit(page, "bo", DEMO_PASSWORD);
  await expect(page).toHaveURL(/\/projects$/);
});

test("an administrator ends everyone's sign-ins, and keeps their own", async ({ page, browser, startServer }) => {
  const server = await startServer({ demo: true });
  const other = await browser.newPage();
  for (const [tab, user] of [
    [other, "hal"],
    [page, "root"],
  ] as const) {
    await visit(tab, `${server.url}/admin/logs?kind=sign-ins`);
    await submit(tab, user, DEMO_PASSWORD);
    await tab.getByRole("heading", { name: "Logs", exact: true }).waitFor();
    await tab.locator("html[data-hydrated]").waitFor();
  }
  await expect(button(other, "Sign everyone out")).toHaveCount(0);

  await button(page, "Sign everyone out").click();
  await page
    .getByRole("dialog")
    .or(page.getByRole("alertdialog"))
    .getByRole("button", { name: "Sign everyone out" })
    .click();
  await expect(page.getByText("Everyone's sign-ins ended (1)")).toBeVisible();
  await other.reload();
  await expect(other).toHaveURL(/\/signin/);
  expect(await whoIs(page)).toBe("root");
  await other.close();
});

test("pages asked for at once each show their own user, and may not be cached", async ({ api }) => {
  const users = [await newUser(api, { password: false }), await newUser(api, { password: false })];
  const tokens = await Promise.all(users.map((user) => api.tokenFor(user)));
  const pages = await Promise.all(
    Array.from({ length: 12 }, (_, turn) => api.request("GET", "/account", { token: tokens[turn % 2] })),
  );
  expect(pages.map(({ body }) => users.filter((user) => body.includes(user)))).toEqual(
    pages.map((_, turn) => [users[turn % 2]]),
  );
  expect(pages[0].headers.get("cache-control")).toContain("no-store");
});

test("an administrator invites a user, who chooses a password once", async ({ page, api, context }) => {
  const user = await newUser(api, { password: false });
  await signIn(page, "root");
  await visit(page, `/admin/users/view?user=${user}`);
  await button(page, "Password link").click();
  await expectAccessible(page);
  await button(page, "Create link").click();
  const link = await page.getByRole("dialog").locator("pre").innerText();
  await button(page, "Done").click();
  await expect(page.getByText("Link pending")).toBeVisible();
  await expectAccessible(page);

  await context.clearCookies();
  await visit(page, link);
  await page.getByLabel("New password").fill("passwordpassword");
  await button(page, "Save password").click();
  await expect(alert(page)).toContainText("too common");
  await expectAccessible(page);
  await page.getByLabel("New password").fill(PASSWORD);
  await button(page, "Save password").click();
  await expect(page).toHaveURL("/");
  expect(await whoIs(page)).toBe(user);
  await page.goto(link);
  await expect(page.getByRole("heading", { name: "This link no longer works" })).toBeVisible();
});

test("a user makes and revokes a token, changes their password and adds a second factor", async ({
  page,
  api,
  context,
}) => {
  const user = await newUser(api);
  await signIn(page, user, { password: PASSWORD });
  await visit(page, "/account");
  await button(page, "New token").click();
  await page.getByLabel("Name").fill("<b>nightly</b>");
  await button(page, "Create token").click();
  const token = await page.getByRole("dialog").locator("pre").innerText();
  await expectAccessible(page);
  await button(page, "Done").click();
  expect((await api.request("GET", "/api/v1/me", { token })).body.user).toBe(user);
  await expect(button(page, "Revoke <b>nightly</b>")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Revoke <b>nightly</b>").click();
  await button(page, "Revoke").click();
  await expect(page.getByText("No tokens")).toBeVisible();
  expect((await api.request("GET", "/api/v1/me", { token })).status).toBe(401);

  await button(page, "Change password").click();
  await page.getByLabel("Current password").fill("mistyped");
  await page.getByLabel("New password").fill(`${PASSWORD} again`);
  await button(page, "Save password").click();
  await expect(alert(page)).toHaveText("This is not your current password.");
  await expectAccessible(page);
  await page.getByLabel("Current password").fill(PASSWORD);
  await button(page, "Save password").click();
  await expect(page.getByText("Password changed")).toBeVisible();

  await button(page, "Add second factor").click();
  await expect(page.getByRole("img", { name: /QR code/ })).toBeVisible();
  await expectAccessible(page);
  await typeCodeOfShownKey(page);
  const recoveryCode = await page
    .getByRole("list", { name: "Recovery codes" })
    .getByRole("listitem")
    .first()
    .innerText();

  await context.clearCookies();
  await visit(page, "/signin?callbackUrl=/account");
  await submit(page, user, `${PASSWORD} again`);
  await page.getByLabel("Code").fill(recoveryCode);
  await expectAccessible(page);
  await button(page, "Verify").click();
  await expect(page.getByText("9 recovery codes left")).toBeVisible();
  await expectAccessible(page);
});

test("a new installation is set up with the second factor that it requires, and mails its links", async ({
  page,
  startServer,
}) => {
  const mail = await startMailServer();
  const server = await startServer({ env: { MUG_REQUIRE_SECOND_FACTOR: "administrators", MUG_SMTP_URL: mail.url } });
  await visit(page, server.url);
  await expect(page.getByText("There is no administrator yet")).toBeVisible();
  const [link] = /http\S+\/setup\S+/.exec(server.output());
  await visit(page, link);
  await expectAccessible(page);
  await submit(page, "first", PASSWORD);

  await button(page, "Continue").click();
  await expect(page.getByRole("img", { name: /QR code/ })).toBeVisible();
  await expectAccessible(page);
  await typeCodeOfShownKey(page);
  await expect(button(page, "I have saved them")).toBeVisible();
  await expectAccessible(page);
  await button(page, "I have saved them").click();
  await expect(page).toHaveURL(`${server.url}/`);
  await page.goto(link);
  await expect(page.getByRole("heading", { name: "This site is already set up" })).toBeVisible();

  await server.change({ put: { users: [{ key: "ada", email: "ada@example.org" }] } });
  await visit(page, `${server.url}/admin/users/view?user=ada`);
  await button(page, "Password link").click();
  mail.refuseNext();
  await button(page, "Send mail").click();
  await expect(alert(page)).toContainText("The mail was not sent");
  await expectAccessible(page);
  await button(page, "Send mail").click();
  await expect(page.getByText("Link mailed to ada@example.org")).toBeVisible();

  await visit(page, `${server.url}/signin/forgotten`);
  await page.getByLabel("User name or e-mail address").fill("ada@example.org");
  await button(page, "Send link").click();
  await expect(page.getByText("Check your mail")).toBeVisible();
  await expectAccessible(page);
  await expect.poll(() => mail.to("ada@example.org").length).toBe(2);
  await mail.close();
});

test("behind a proxy, cookies and redirects follow MUG_URL, and a forged address escapes no waiting", async ({
  startServer,
}) => {
  const site = "https://access.example.test";
  const server = await startServer({ env: { MUG_URL: site } });
  const user = await newUser(server);
  const csrf = await server.request("GET", "/api/auth/csrf", { token: null });
  const cookiesOf = (answer) =>
    answer.headers
      .getSetCookie()
      .map((cookie) => cookie.split(";")[0])
      .join("; ");
  const post = (username, password, headers = {}) =>
    server.request("POST", "/api/auth/callback/credentials", {
      token: null,
      body: String(new URLSearchParams({ ...csrf.body, username, password, callbackUrl: "/account" })),
      headers: {
        "content-type": "application/x-www-form-urlencoded",
        cookie: cookiesOf(csrf),
        origin: site,
        ...headers,
      },
    });

  const answer = await post(user, PASSWORD, { "x-forwarded-host": "elsewhere.test" });
  expect(answer.headers.get("location")).toBe(`${site}/account`);
  for (const cookie of answer.headers.getSetCookie()) {
    expect(cookie).toMatch(/^__Host-mug\..*; Secure/);
    expect(cookie).not.toMatch(/domain=/i);
  }
  expect(
    (await server.request("GET", "/account", { token: null, headers: { cookie: cookiesOf(answer) } })).status,
  ).toBe(200);

  const guesses = await Promise.all(
    Array.from({ length: 12 }, (_, turn) => post(user, "wrong", { "x-forwarded-for": `192.0.2.${turn}` })),
  );
  expect(guesses.find(({ status }) => status === 429)?.headers.get("retry-after")).toMatch(/^\d+$/);
});
