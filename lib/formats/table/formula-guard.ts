const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;
const TEXT_FORMULA = /^="([^"]*)"$/;

/** An apostrophe keeps a spreadsheet from running the cell. One that the text has there already gets a second. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Undoes `guardFormula`, and the `="00123"` by which other programs keep leading zeros. */
export function unguardFormula(cell: string): string {
  if (cell.startsWith("'")) return FORMULA.test(cell) ? cell.slice(1) : cell;
  return cell.startsWith("=") ? (TEXT_FORMULA.exec(cell)?.[1] ?? cell) : cell;
}
