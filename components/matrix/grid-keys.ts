// The keys of the WAI-ARIA grid pattern, over rows that have gaps.
import type { Layout } from "./layout";

/** The header is row 0, and a row's own header is column 0. */
export interface Place {
  readonly row: number;
  readonly column: number;
}

export interface Stops {
  readonly rowCount: number;
  /** The columns of a row that take the focus, in order. */
  of(row: number): readonly number[];
}

const PAGE_ROWS = 10;

export function stopsOf({ rows, columnKeys }: Layout, effective: boolean): Stops {
  return {
    rowCount: rows.length + 1,
    of(index) {
      const row = rows[index - 1];
      if (!row) return index === 0 && !effective ? columnKeys.map((_, column) => column + 1) : [];
      const header = !effective && (row.kind === "section" || row.isFirst) ? [0] : [];
      return [...header, ...(row.kind === "section" ? [1] : row.slots.flatMap((cell, slot) => (cell ? slot + 1 : [])))];
    },
  };
}

/** The stop nearest to a place, searching on from its row in one direction. */
function seek(stops: Stops, { row, column }: Place, step: 1 | -1): Place | undefined {
  for (let at = Math.max(0, Math.min(row, stops.rowCount - 1)); at >= 0 && at < stops.rowCount; at += step) {
    const [closest] = stops.of(at).toSorted((a, b) => Math.abs(a - column) - Math.abs(b - column));
    if (closest !== undefined) return { row: at, column: closest };
  }
  return undefined;
}

export function nearestStop(stops: Stops, place: Place): Place | undefined {
  return seek(stops, place, 1) ?? seek(stops, place, -1);
}

/** Where a key leads. Up and down keep to the column that was aimed at, across rows that lack it. */
export function afterKey(stops: Stops, aim: Place, key: string, withControl: boolean): Place | undefined {
  const here = nearestStop(stops, aim);
  if (!here) return undefined;
  const columns = stops.of(here.row);
  const inRow = (column: number | undefined): Place => ({ row: here.row, column: column ?? here.column });
  const inColumn = (rows: number): Place => {
    const found = seek(stops, { row: here.row + rows, column: aim.column }, rows > 0 ? 1 : -1);
    const furthest = found ?? nearestStop(stops, { row: here.row + rows, column: aim.column });
    return { row: furthest?.row ?? here.row, column: aim.column };
  };
  switch (key) {
    case "ArrowLeft":
      return inRow(columns.findLast((column) => column < here.column));
    case "ArrowRight":
      return inRow(columns.find((column) => column > here.column));
    case "ArrowUp":
      return inColumn(-1);
    case "ArrowDown":
      return inColumn(1);
    case "PageUp":
      return inColumn(-PAGE_ROWS);
    case "PageDown":
      return inColumn(PAGE_ROWS);
    case "Home":
      return withControl ? nearestStop(stops, { row: 0, column: 0 }) : inRow(columns[0]);
    case "End":
      return withControl
        ? nearestStop(stops, { row: stops.rowCount, column: Number.MAX_SAFE_INTEGER })
        : inRow(columns.at(-1));
    default:
      return undefined;
  }
}
