import type { Work } from "@/lib/engine/work";
import { parseStrictly } from "./repeated-field";

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');
/** No document has more, and cutting out millions of small ones would cost more than it saves. */
const MOST_LISTS = 32;

/**
 * Gives what `parseStrictly` would, but hands it the lists in an object's fields a piece at a time, so that a large
 * document does not hold up decisions. This only finds where to cut: it still reads every byte.
 */
export function* parseInPieces(bytes: Buffer, pieceBytes = 128 * 1024): Work<unknown> {
  const lists: unknown[][] = [];
  /** The text with each list replaced by one that holds its number. */
  let outline = "";
  let list: unknown[] | undefined;
  let [from, depth] = [0, 0];

  function takePiece(into: unknown[], end: number, mayBeEmpty: boolean): void {
    const items = parseStrictly(`[${bytes.toString("utf8", from, end)}]`) as unknown[];
    if (items.length === 0 && !mayBeEmpty) throw new SyntaxError("A list has a stray comma");
    for (const item of items) into.push(item);
  }

  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++depth !== 2 || byte !== OPEN_LIST) continue;
      if (lists.length === MOST_LISTS) return parseStrictly(bytes.toString());
      outline += `${bytes.toString("utf8", from, at + 1)}${lists.length}`;
      list = [];
      lists.push(list);
      from = at + 1;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      if (depth-- !== 2 || !list) continue;
      takePiece(list, at, list.length === 0);
      list = undefined;
      from = at;
      yield;
    } else if (byte === COMMA && depth === 2 && list && at - from >= pieceBytes) {
      takePiece(list, at, false);
      from = at + 1;
      yield;
    }
  }
  if (list) throw new SyntaxError("A list is not closed");

  const whole = parseStrictly(outline + bytes.toString("utf8", from)) as Record<string, unknown>;
  for (const field of lists.length > 0 ? Object.keys(whole) : []) {
    if (Array.isArray(whole[field])) whole[field] = lists[whole[field][0]];
  }
  return whole;
}
