/** A seeded source of choices (a Weyl sequence through MurmurHash3's finaliser). */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x2545f491);
  function next(): number {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }
  const below = (limit: number): number => Math.floor(next() * limit);
  const pick = <Item>(items: readonly Item[]): Item => items[below(items.length)] as Item;
  return {
    below,
    pick,
    chance: (probability: number): boolean => next() < probability,
    /** Up to `most` different items. */
    some: <Item>(items: readonly Item[], most: number): Item[] =>
      items.length === 0 ? [] : [...new Set(Array.from({ length: below(most + 1) }, () => pick(items)))],
  };
}

export type Random = ReturnType<typeof seeded>;
