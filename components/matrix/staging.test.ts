import { describe, expect, it } from "vitest";
import { cellsOf } from "./cells";
import { sheetOf } from "./sheet";
import { changeOf, copying, countStaged, rebased, staging, toggling } from "./staging";

const operations = ["read", "edit", "drop"].map((key) => ({ key, name: key, checkbox: `m:${key}@` }));
const cells = cellsOf([{ key: "m", name: "M", section: [], operations }]);
const all = cells.modules[0].operations;
const [READ, EDIT, DROP, WHOLE] = ["m\tread", "m\tedit", "m\tdrop", "m\t*"];
const ROLE = { kind: "role", key: "r" };

const sheetWith = (view) => sheetOf({ own: [], inherited: [], ...view });
const edited = (sheet, edits) => ({ ...sheet, staged: staging(sheet, edits) });
const toggled = (sheet, among = all) => edited(sheet, toggling(sheet, among, "all"));
const allow = (id, range = "all") => ({ id, effect: "allow", range });

describe("a checkbox that stands for several cells", () => {
  it("ticks the rest and widens nothing", () => {
    const sheet = toggled(
      sheetWith({ own: [allow(READ, "self")], inherited: [{ source: {}, grants: [allow(EDIT, "self")] }] }),
    );
    expect(changeOf(sheet, ROLE, cells)).toEqual({
      put: {
        grants: [{ role: "r", module: "m", operation: "drop", effect: "allow", range: "all", checkbox: "m:drop@" }],
      },
      delete: { grants: [] },
    });
  });

  it("unticks without lifting a deny", () => {
    const sheet = toggled(sheetWith({ own: [allow(READ), { id: READ, effect: "deny", range: "self" }] }), [all[0]]);
    expect(changeOf(sheet, ROLE, cells).delete.grants).toEqual([
      { role: "r", module: "m", operation: "read", effect: "allow" },
    ]);
  });

  it("gives a cell its saved range back, which leaves nothing to save", () => {
    const once = toggled(sheetWith({ own: [allow(READ, "self")] }), [all[0]]);
    expect([countStaged(once), countStaged(toggled(once, [all[0]]))]).toEqual([1, 0]);
  });

  it("passes over what the caller may not grant, and still unticks", () => {
    const once = toggled(sheetWith({ grantable: [EDIT] }));
    expect([...once.staged.keys()]).toEqual([EDIT]);
    expect(toggled(once).staged.size).toBe(0);
  });
});

it("a staged allow does not remove a deny that someone else has added beside it", () => {
  const staged = rebased(new Map([[READ, { allow: "all" }]]), new Map(), new Map([[READ, { deny: "self" }]]));
  expect(staged.get(READ)).toEqual({ allow: "all", deny: "self" });
});

describe("copying a role", () => {
  const theirs = new Map([
    [READ, { allow: "all" }],
    [EDIT, { allow: "group" }],
  ]);
  const sheet = sheetWith({ own: [allow(READ, "self"), allow(DROP)] });
  const staged = (mode) => Object.fromEntries(edited(sheet, copying(sheet, theirs, cells, mode).edits).staged);

  it("adds without widening, or replaces", () => {
    expect(staged("add")).toEqual({ [EDIT]: { allow: "group" } });
    expect(staged("replace")).toEqual({ [READ]: { allow: "all" }, [EDIT]: { allow: "group" }, [DROP]: {} });
  });

  it.each([READ, WHOLE])("leaves an allow out where another deny is kept in place of its own, at %j", (id) => {
    const limited = new Map([[READ, { allow: "subtree" }]]);
    limited.set(id, { ...limited.get(id), deny: "self" });
    const onto = (range) => copying(sheetWith({ own: [{ id, effect: "deny", range }] }), limited, cells, "add");
    expect(onto({ groups: ["finance"], subtrees: [] })).toEqual({ edits: [], skipped: limited.size });
    expect([onto("self").skipped, onto("all").skipped]).toEqual([0, 0]);
  });

  it("never takes an allow without the deny that limits it", () => {
    const partlySeen = new Map([[READ, { allow: "all", deny: { groups: [], subtrees: [], unseen: 1 } }]]);
    expect(copying(sheetWith({}), partlySeen, cells, "add")).toEqual({ edits: [], skipped: 1 });
    const withModuleDeny = new Map([...theirs, [WHOLE, { deny: "self" }]]);
    expect(copying(sheetWith({ grantable: [READ, EDIT] }), withModuleDeny, cells, "add")).toEqual({
      edits: [],
      skipped: 3,
    });
  });
});
