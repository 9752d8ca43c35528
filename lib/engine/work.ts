/**
 * A long computation that pauses now and then. Policies never change in place, so a server may
 * answer other requests in the pauses.
 */
export type Work<Result> = Generator<void, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

const STEPS_BETWEEN_PAUSES = 128;

export function* each<Item>(items: Iterable<Item>, visit: (item: Item, index: number) => void): Work<void> {
  let index = 0;
  for (const item of items) {
    visit(item, index++);
    if (index % STEPS_BETWEEN_PAUSES === 0) yield;
  }
}
