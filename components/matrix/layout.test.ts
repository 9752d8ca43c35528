import fc from "fast-check";
import { expect, it } from "vitest";
import { cellsOf } from "./cells";
import { afterKey, nearestStop, stopsOf } from "./grid-keys";
import { geometryFor, layOut } from "./layout";

const KEYS = ["read", "create", "update", "delete", ...Array.from({ length: 30 }, (_, index) => `p${index}`)];

const layouts = fc
  .record({
    width: fc.integer({ min: 280, max: 1800 }),
    modules: fc.array(
      fc.record({ keys: fc.subarray(KEYS), section: fc.array(fc.constantFrom("A", "B"), { maxLength: 2 }) }),
      { minLength: 1, maxLength: 8 },
    ),
  })
  .map(({ width, modules }) => {
    const cells = cellsOf(
      modules
        .toSorted((a, b) => a.section.join().localeCompare(b.section.join()))
        .map(({ keys, section }, index) => ({
          key: `m${index}`,
          name: "",
          section,
          operations: keys.map((key) => ({ key, name: key, checkbox: "" })),
        })),
    );
    return { cells, layout: layOut(cells.modules, geometryFor(width, cells), new Set()) };
  });

it("places every operation once, within the width, and in its own column", () => {
  fc.assert(
    fc.property(layouts, ({ cells, layout: { rows, slots, columnKeys, columnCells } }) => {
      const lines = rows.filter((row) => row.kind === "module").map((row) => row.slots);
      const placed = lines.flat().flatMap((cell) => cell?.id ?? []);
      expect(placed.sort()).toEqual(cells.modules.flatMap(({ operations }) => operations.map(({ id }) => id)).sort());
      expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(slots);
      expect(new Set(rows.map(({ id }) => id)).size).toBe(rows.length);
      for (const [column, key] of columnKeys.entries())
        expect(columnCells[column]).toEqual(lines.map((line) => line[column]).filter((cell) => cell?.key === key));
    }),
    { seed: 1 },
  );
});

it("lets the arrow keys reach every checkbox", () => {
  fc.assert(
    fc.property(layouts, fc.boolean(), ({ layout }, effective) => {
      const stops = stopsOf(layout, effective);
      const reached = new Map();
      const waiting = [{ row: 1, column: 0 }];
      for (const aim of waiting) {
        const place = nearestStop(stops, aim);
        if (!place || reached.has(JSON.stringify(place))) continue;
        reached.set(JSON.stringify(place), place);
        waiting.push(
          ...["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight"].map((key) => afterKey(stops, place, key, false)),
        );
      }
      expect(reached.size).toBe(Array.from({ length: stops.rowCount }, (_, row) => stops.of(row)).flat().length);
    }),
    { seed: 2, numRuns: 50 },
  );
});
