// A fixed locale, so that the server and the browser write the same text.
const NUMBERS = new Intl.NumberFormat("en");
const LISTS = new Intl.ListFormat("en-GB");

export function formatCount(count: number): string {
  return NUMBERS.format(count);
}

/** "1 user", "1,200 users". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** "Ada, Bo and 12 more", where `total` may exceed the names at hand. */
export function listed(names: readonly string[], most = 5, total = names.length): string {
  const shown = names.slice(0, most);
  return LISTS.format(total > shown.length ? [...shown, `${formatCount(total - shown.length)} more`] : shown);
}
