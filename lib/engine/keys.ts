const NOT_FOLDED_ASCII = /[^\x20-\x40\x5b-\x7e]/;

/** The form in which keys are compared. */
export function fold(key: string): string {
  return NOT_FOLDED_ASCII.test(key) ? key.normalize("NFKC").toLowerCase() : key;
}

export function sameKey(a: string | undefined, b: string | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && fold(a) === fold(b));
}

export function isBuiltinKey(key: string): boolean {
  return fold(key).startsWith("mug.");
}

/** By code unit, so that the order is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
