import { quote } from "./identity.ts";

/** Which users and groups a message may name. */
export interface Discretion {
  mayName(collection: "users" | "groups", key: string): boolean;
}

export const NAMES_ALL: Discretion = { mayName: () => true };

const MOST_NAMED = 5;

/** Lists keys in a sentence. Those that may not be named are not counted either. */
export function listKeys(keys: readonly string[], collection: "users" | "groups", discretion: Discretion): string {
  const readable = keys.filter((key) => discretion.mayName(collection, key));
  const parts = readable.slice(0, MOST_NAMED).map(quote);
  if (readable.length > MOST_NAMED) parts.push(`${readable.length - MOST_NAMED} more`);
  if (readable.length < keys.length) parts.push(`${collection === "users" ? "someone" : "a group"} outside your range`);
  return joinWords(parts);
}

export function joinWords(parts: readonly string[]): string {
  return parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`;
}
