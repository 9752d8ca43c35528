import fc from "fast-check";
import { describe, expect, test } from "vitest";
import institute from "@/test/cases/institute.json";
import { compile, isRefusal } from "./index.ts";

function refusalOf(document) {
  try {
    compile(document);
  } catch (error) {
    if (isRefusal(error)) return error;
    throw error;
  }
}

const module = { key: "m", operations: [{ key: "o" }] };
const base = { format: 1, modules: [module], groups: [{ key: "g" }], roles: [{ key: "r" }], users: [{ key: "u" }] };
const grant = { role: "r", module: "m", operation: "o" };
const chain = (length, link) => Array.from({ length }, (_, i) => ({ key: `k${i}`, ...(i > 0 && link(`k${i - 1}`)) }));

describe("a faulty document is refused by name", () => {
  test.each([
    ["invalid", "format", { format: 2 }],
    ["invalid", "grnats", { grnats: [] }],
    ["invalid", "rnage", { grants: [{ ...grant, rnage: "self" }] }],
    ["invalid", "grants[0].range", { grants: [{ ...grant, range: "own" }] }],
    ["invalid", "grants[0].range", { grants: [{ ...grant, range: { groups: [] } }] }],
    ["invalid", "only a deny", { grants: [{ ...grant, operation: "*" }] }],
    ["invalid", "name one role", { grants: [{ ...grant, user: "u" }] }],
    ["invalid", "users[0].key", { users: [{ key: " u" }] }],
    ["invalid", "users[0].key", { users: [{ key: "u\u200b" }] }],
    ["invalid", "users[0].key", { users: [{ key: "u".repeat(129) }] }],
    ["invalid", "“u”", { users: [{ key: "u", name: "a\0b" }] }],
    ["invalid", "“u”", { users: [{ key: "u", name: "\ud800" }] }],
    ["invalid", "RFC 3339", { assignments: [{ role: "r", user: "u", until: "2031-01-01T00:00:00" }] }],
    ["invalid", "RFC 3339", { assignments: [{ role: "r", user: "u", until: "2031-02-30T00:00:00Z" }] }],
    ["invalid", "no module key", { modules: [{ key: "Route" }] }],
    ["invalid", "no operation key", { modules: [{ key: "m", operations: [{ key: "＊" }] }] }],
    ["invalid", "without @", { modules: [{ key: "a@b", operations: [{ key: "o" }] }] }],
    ["invalid", "an origin is", { subsystems: [{ key: "s", origins: ["https://a.example/path"] }] }],
    ["invalid", "two or more", { exclusions: [{ key: "x", roles: ["r", "R"] }] }],
    ["invalid", "“x”", { exclusions: [{ key: "x" }] }],
    ["invalid", "64 levels", { groups: chain(65, (parent) => ({ parent })) }],
    ["invalid", "64 levels", { groups: chain(20_000, (parent) => ({ parent })).reverse() }],
    ["invalid", "64 roles", { roles: chain(65, (key) => ({ inheritsRestrictions: [key] })) }],
    ["builtin", "MUG.x", { groups: [{ key: "MUG.x" }] }],
    ["builtin", "mug.me", { users: [{ key: "u", aliases: ["mug.me"] }] }],
    ["duplicate", "Ｕ", { users: [{ key: "u" }, { key: "Ｕ" }] }],
    ["duplicate", "“U”", { users: [{ key: "u", aliases: ["U"] }] }],
    ["duplicate", "m:o", { grants: [grant, { ...grant, effect: "allow", range: "self" }] }],
    ["duplicate", "m:o", { modules: [module, { key: "n", operations: [{ key: "p", tag: "m:o" }] }] }],
    ["duplicate", "mug.users:read", { modules: [{ key: "n", operations: [{ key: "p", tag: "mug.users:read" }] }] }],
    [
      "duplicate",
      "a.example",
      { subsystems: ["https://a.example", "HTTPS://A.example:443/"].map((o, i) => ({ key: `s${i}`, origins: [o] })) },
    ],
    ["duplicate", "memberships[0]", { memberships: ["u", "U"].map((user) => ({ user, group: "g" })) }],
    ["duplicate", "assignments[0]", { assignments: ["r", "R"].map((role) => ({ role, group: "g" })) }],
    ["duplicate", "assignments[0]", { assignments: ["g", "G"].map((at) => ({ role: "r", user: "u", at })) }],
    ["builtin", "mug.sysadmin", { grants: [{ ...grant, role: "mug.sysadmin" }] }],
    ["unknown_reference", "“m:p”", { grants: [{ ...grant, operation: "p" }], groups: [{ key: "g", parent: "g" }] }],
    ["unknown_reference", "“v”", { memberships: [{ user: "v", group: "g" }] }],
    ["unknown_reference", "“nowhere”", { grants: [{ ...grant, range: { subtrees: ["nowhere"] } }] }],
    ["unknown_reference", "“mug.other”", { assignments: [{ role: "mug.other", user: "u" }] }],
    ["cycle", "“g” → “g”", { groups: [{ key: "g", parent: "G" }] }],
    [
      "cycle",
      "“a”",
      {
        roles: [
          { key: "a", contains: ["b"] },
          { key: "b", inheritsRestrictions: ["a"] },
        ],
      },
    ],
  ])("%s: %s", (code, words, parts) => {
    const refusal = refusalOf({ ...base, ...parts });
    expect(refusal?.code).toBe(code);
    expect(refusal.message).toContain(words);
  });

  test("with more operations than can be numbered", () => {
    const operations = Array(1_000_001).fill({ key: "o" });
    expect(refusalOf({ format: 1, modules: [{ key: "m", operations }] }).code).toBe("too_large");
  });

  test("with all its faults of one kind", () => {
    const { problems } = refusalOf({ ...base, users: [{ key: "" }, { key: "fine" }, { key: "x", disabled: "no" }] });
    expect(problems.map(({ path }) => path)).toEqual(["users[0].key", "users[2].disabled"]);
  });

  test("whatever value is put wherever", () => {
    const places = [];
    const visit = (value, path) => {
      places.push(path);
      if (typeof value === "object") for (const [step, inner] of Object.entries(value)) visit(inner, [...path, step]);
    };
    visit({ document: institute }, []);
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom("*", "ada", "physics", "user", "__proto__", null),
    );
    fc.assert(
      fc.property(fc.constantFrom(...places.slice(1)), value, (path, replacement) => {
        const holder = structuredClone({ document: institute });
        path.slice(0, -1).reduce((inner, step) => inner[step], holder)[path.at(-1)] = replacement;
        expect(refusalOf(holder.document)?.message ?? "accepted").not.toMatch(/\[object|\0/);
      }),
      { seed: 7, numRuns: 600 },
    );
  });
});

describe("a compiled policy", () => {
  test("decides through the longest chains that are allowed, also with a diamond at each step", () => {
    const roles = chain(64, (key) => ({ contains: [key, `${key}-twin`] }));
    const policy = compile({
      ...base,
      groups: chain(64, (parent) => ({ parent })),
      roles: [...roles, ...roles.map((role) => ({ ...role, key: `${role.key}-twin` }))],
      memberships: [{ user: "u", group: "k63" }],
      assignments: [{ role: "k63", group: "k0" }],
      grants: roles.flatMap(({ key }) =>
        [key, `${key}-twin`].map((role) => ({ ...grant, role, range: { groups: [key === "k0" ? "k0" : "k1"] } })),
      ),
    });
    expect(policy.can("u", "m", "o", { owner: null, groups: ["k0"] })).toBe(true);
    expect(policy.can("u", "m", "o", { owner: null, groups: ["k2"] })).toBe(false);
  });

  test("stops allowing at the moment an assignment ends", () => {
    let now = Date.parse("2030-01-01T11:59:59.999Z");
    const assignments = [{ role: "r", group: "g", until: "2030-01-01t14:00:00+02:00" }];
    const document = { ...base, memberships: [{ user: "u", group: "g" }], assignments, grants: [grant] };
    const policy = compile(document, { clock: () => now });
    expect(policy.can("u", "m", "o")).toBe(true);
    now++;
    expect(policy.can("u", "m", "o")).toBe(false);
  });

  test("takes no fact of the wrong type for one that lifts a deny", () => {
    const direct = { user: "u", module: "m", operation: "o" };
    const denying = (range) => compile({ ...base, grants: [direct, { ...direct, effect: "deny", range }] });
    for (const groups of ["g", [["g"]], [7], { 0: "g" }, new Set(["g"])]) {
      expect(denying({ groups: ["g"] }).can("u", "m", "o", { owner: null, groups })).toBe(false);
    }
    for (const record of [null, { owner: 7 }, { owner: ["u"] }]) {
      expect(denying("self").can("u", "m", "o", record)).toBe(false);
    }
    expect(denying("self").can("u", "m", "o", { owner: null })).toBe(true);
    expect(denying("self").can(undefined, "m", "o") || denying("self").can("u", null, 7)).toBe(false);
  });

  test("treats the names of an object's own machinery as keys", () => {
    const grants = [{ user: "__proto__", module: "m", operation: "o" }];
    const policy = compile({ ...base, users: [{ key: "__proto__" }], grants });
    expect([policy.can("__proto__", "m", "o"), policy.can("constructor", "m", "o")]).toEqual([true, false]);
  });

  test("keeps nothing of the document", () => {
    const document = structuredClone(institute);
    const policy = compile(document);
    document.grants.find(({ role }) => role === "guest").range.groups.push("finance");
    expect(policy.can("gus", "projects", "read", { owner: null, groups: ["finance"] })).toBe(false);
  });
});
