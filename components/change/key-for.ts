const LONGEST_KEY = 128;

/** The key that a form suggests for a name. */
export function keyFor(name: string): string {
  const parts = name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return [...parts.join("-")].slice(0, LONGEST_KEY).join("");
}
