import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { succeeded } from "./api-client";
import institute from "./cases/institute.json";
import { freshDatabase, STORES } from "./database";
import { type Api, startApi } from "./server";
import { attempt, exported, isOpen, statusWith } from "./store-client";

const ROUNDS = 5;

// On PostgreSQL `a` and `b` are two servers, started at once on an empty database. The embedded store has one.
describe.each(STORES)("two writers on the %s store", (store) => {
  let a: Api;
  let b: Api;
  const reset = async () => succeeded(await a.request("PUT", "/api/v1/policy", { body: institute })).body.revision;

  beforeAll(async () => {
    const env = await freshDatabase(store);
    const first = startApi({ env });
    [a, b] = await Promise.all([first, store === "postgres" ? startApi({ env }) : first]);
  });
  beforeEach(async () => void (await reset()));
  afterAll(() => Promise.all([a.close(), b.close()]));

  const parent = (key: string, parent: string) => ({ put: { groups: [{ key, parent }] } });
  const assign = (role: string, user: string) => ({ put: { assignments: [{ role, user }] } });

  test.each([
    ["each makes a group the other's parent", parent("it", "finance"), parent("finance", "it"), "cycle"],
    ["each gives one of two exclusive roles", assign("buyer", "ada"), assign("payer", "ada"), "exclusion"],
    ["each takes a role's last place", assign("minister", "ada"), assign("minister", "bo"), "cardinality"],
  ])("%s: one wins", async (_, one, other, refusal) => {
    for (let round = 0; round < ROUNDS; round++) {
      await reset();
      expect((await Promise.all([attempt(a, one), attempt(b, other)])).sort()).toEqual([refusal, "ok"]);
    }
  });

  test("two administrators remove each other: one stays", async () => {
    const removal = (user: string) => ({ delete: { assignments: [{ role: "mug.sysadmin", user }] } });
    const [root, nil] = [await a.tokenFor("root"), await b.tokenFor("nil")];
    for (let round = 0; round < ROUNDS; round++) {
      await reset();
      await a.change(assign("mug.sysadmin", "nil"));
      const outcomes = await Promise.all([attempt(a, removal("nil"), root), attempt(b, removal("root"), nil)]);
      expect(outcomes.sort()).toEqual(["forbidden", "ok"]);
    }
  });

  test("two edits of one grant from one revision: the second is a conflict", async () => {
    const ifRevision = await reset();
    const edit = (range: string) => ({
      put: { grants: [{ role: "guest", module: "orders", operation: "read", range }] },
      ifRevision,
    });
    const outcomes = await Promise.all([attempt(a, edit("self")), attempt(b, edit("all"))]);
    expect(outcomes.sort()).toEqual(["conflict", "ok"]);
  });

  test("many changes at once are all kept, each under a revision of its own", async () => {
    const start = await reset();
    const keys = Array.from({ length: 40 }, (_, index) => `racer${index}`);
    const revisions = await Promise.all(
      keys.map((key, index) => (index % 2 ? a : b).change({ put: { users: [{ key }] } })),
    );
    expect(revisions.sort((x, y) => x - y)).toEqual(keys.map((_, index) => start + 1 + index));
    const { document, text } = await exported(a);
    expect(document.users.map((user) => user.key)).toEqual(expect.arrayContaining(keys));
    expect((await exported(b)).text).toBe(text);
  });

  test("the very next request obeys a change, while others keep the server reading", async () => {
    const grants = [{ user: "bo", module: "orders", operation: "read" }];
    let busy = true;
    const others = Array.from({ length: 3 }, async () => {
      while (busy) await b.request("GET", "/api/health");
    });
    try {
      for (let round = 0; round < 30; round++) {
        const open = round % 2 === 0;
        await a.change(open ? { put: { grants } } : { delete: { grants } });
        expect(await isOpen(b, "bo", "orders", "read")).toBe(open);
      }
    } finally {
      busy = false;
      await Promise.all(others);
    }
  });

  test("the very next request obeys a revoked token", async () => {
    const { id, token } = (await a.request("POST", "/api/v1/tokens", { body: { user: "bo", name: "t" } })).body;
    expect(await statusWith(b, token)).toBe(200);
    succeeded(await a.request("DELETE", `/api/v1/tokens/${id}`));
    expect(await statusWith(b, token)).toBe(401);
  });

  test("a user who is deleted and made again has none of the old tokens", async () => {
    const token = await a.tokenFor("bo");
    expect(await statusWith(b, token)).toBe(200);
    await a.change({ delete: { users: [{ key: "bo" }] } });
    await reset();
    expect(await statusWith(b, token)).toBe(401);
  });

  test("a secret that both generate at once is the same on both", async () => {
    const [one, other] = await Promise.all([a.core.store.secret("s", () => "a"), b.core.store.secret("s", () => "b")]);
    expect(one).toBe(other);
  });
});
