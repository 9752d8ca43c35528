import type { Browser, Locator, Page } from "@playwright/test";
import { type ApiClient, succeeded } from "@/test/api-client";
import { DEMO_PASSWORD, expect, signIn } from "./fixtures";

/** Opens a page, waits until it reacts to clicks and typing, and gives its status. */
export async function visit(page: Page, path: string, query?: Record<string, string>): Promise<number | undefined> {
  const answer = await page.goto(query ? `${path}?${new URLSearchParams(query)}` : path);
  await page.locator("html[data-hydrated]").waitFor();
  return answer?.status();
}

export function button(within: Page | Locator, name: string): Locator {
  return within.getByRole("button", { name, exact: true });
}

export async function pick(within: Page | Locator, picker: string, name: string): Promise<void> {
  await within.getByRole("combobox", { name: picker, exact: true }).fill(name);
  const exactName = ("page" in within ? within.page() : within).getByText(name, { exact: true });
  await within.getByRole("listbox").getByRole("option").filter({ has: exactName }).first().click();
}

/** Confirms the dialog of who gains and who loses, and waits until the change is saved. */
export async function confirmImpact(page: Page): Promise<void> {
  await button(page, "Confirm and save").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
}

/** Gives a user whom the test made a password, by a one-time link, and signs them in. */
export async function signInAsNew(page: Page, api: ApiClient, user: string): Promise<void> {
  const link = succeeded(await api.request("POST", "/api/v1/password-links", { body: { user } })).body.url;
  const body = { token: new URL(link).searchParams.get("token"), password: DEMO_PASSWORD };
  succeeded(await api.request("POST", "/api/v1/sign-in/password", { body, token: null }));
  await signIn(page, user);
}

export async function anotherBrowser(browser: Browser, api: ApiClient): Promise<Page> {
  return (await browser.newContext({ baseURL: api.url })).newPage();
}

export async function policyOf(api: ApiClient) {
  return succeeded(await api.request("GET", "/api/v1/policy")).body;
}

export async function membersOf(api: ApiClient, group: string): Promise<string[]> {
  const { memberships } = await policyOf(api);
  return memberships.flatMap((membership) => (membership.group === group ? membership.user : [])).sort();
}
