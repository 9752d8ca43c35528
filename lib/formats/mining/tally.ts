/** A count for each number below a size. Clearing costs only what was counted. */
export class Tally {
  /** The numbers counted at least once, in the order of their first count. */
  readonly counted: number[] = [];
  private readonly counts: Int32Array;

  constructor(size: number) {
    this.counts = new Int32Array(size);
  }

  of(item: number): number {
    return this.counts[item] as number;
  }

  add(item: number): void {
    const count = this.of(item);
    if (count === 0) this.counted.push(item);
    this.counts[item] = count + 1;
  }

  /** Forgets the counts, then counts each of the items. */
  reset(items: readonly number[] = []): void {
    for (const item of this.counted) this.counts[item] = 0;
    this.counted.length = 0;
    for (const item of items) this.add(item);
  }
}
