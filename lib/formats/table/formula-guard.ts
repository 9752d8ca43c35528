const ERROR = /^#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!|CALC!)$/;
const FORMULA = new RegExp(`^'*(\\s*[=+\\-@＝＋－＠]|${ERROR.source.slice(1)})`);
const TEXT_FORMULA = /^="([^"]*)"$/;

/** What a spreadsheet writes to CSV for a formula that failed. */
export function isErrorValue(cell: string): boolean {
  return ERROR.test(cell);
}

/** An apostrophe keeps a spreadsheet from interpreting the cell. One that the text has there already gets a second. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Undoes `guardFormula`, and the `="00123"` by which other programs keep leading zeros. */
export function unguardFormula(cell: string): string {
  if (cell.startsWith("'")) return FORMULA.test(cell) ? cell.slice(1) : cell;
  return cell.startsWith("=") ? (TEXT_FORMULA.exec(cell)?.[1] ?? cell) : cell;
}
