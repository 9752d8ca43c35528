import { describe, expect, it } from "vitest";
import { Forest } from "./forest";
import { commandFor, rowStartingWith } from "./tree-keys";

const node = (key, parent?, name = key) => ({ key, name, parent });
const forest = new Forest([
  node("institute"),
  node("finance", "institute"),
  node("physics", "institute"),
  node("optics", "physics", "Óptica 100%"),
  node("__proto__", "optics", "Lasers"),
  node("partners"),
]);
const keysOf = (rows) => rows.map((row) => row.node.key);

describe("a forest", () => {
  it("lists the open nodes depth first, each with its place among its siblings", () => {
    const rows = forest.rows((key) => key === "institute");
    expect(rows.map((row) => [row.node.key, row.level, row.position, row.siblings, row.expanded])).toEqual([
      ["institute", 1, 1, 2, true],
      ["finance", 2, 1, 2, undefined],
      ["physics", 2, 2, 2, false],
      ["partners", 1, 2, 2, undefined],
    ]);
  });

  it("finds a name whatever its accents and case, and shows the way to it", () => {
    const found = forest.search("OPTICA 100%");
    expect([...found.matches]).toEqual(["optics"]);
    expect(keysOf(forest.rows(() => true, found.shown))).toEqual(["institute", "physics", "optics"]);
    expect(forest.search(".*").matches.size).toBe(0);
  });

  it("knows what lies within a node", () => {
    expect(forest.isWithin("__proto__", "physics")).toBe(true);
    expect(forest.isWithin("physics", "physics")).toBe(true);
    expect(forest.isWithin("finance", "physics")).toBe(false);
  });
});

describe("the keys of a tree", () => {
  const rows = forest.rows((key) => key === "institute");

  it.each([
    ["ArrowRight", 2, { do: "expand", keys: ["physics"] }],
    ["ArrowRight", 0, { do: "focus", index: 1 }],
    ["ArrowRight", 1, { do: "focus", index: 1 }],
    ["ArrowLeft", 0, { do: "collapse", keys: ["institute"] }],
    ["ArrowLeft", 2, { do: "focus", index: 0 }],
    ["ArrowLeft", 3, { do: "focus", index: 3 }],
    ["ArrowDown", 3, { do: "focus", index: 3 }],
    ["End", 0, { do: "focus", index: 3 }],
    ["*", 1, { do: "expand", keys: ["physics"] }],
    ["Tab", 1, undefined],
  ])("%s on row %i", (key, index, command) => {
    expect(commandFor(key, rows, index)).toEqual(command);
  });

  it("moves to a typed name, and round the end", () => {
    expect(rowStartingWith("p", rows, 2)).toBe(3);
    expect(rowStartingWith("p", rows, 3)).toBe(2);
    expect(rowStartingWith("ph", rows, 2)).toBe(2);
    expect(rowStartingWith("z", rows, 0)).toBeUndefined();
  });
});
