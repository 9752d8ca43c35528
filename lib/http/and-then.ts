export type Soon<Value> = Value | Promise<Value>;

/** Like `then`, but makes no promise for a value that is at hand: one costs more than a decision does. */
export function andThen<Value, Result>(value: Soon<Value>, next: (value: Value) => Soon<Result>): Soon<Result> {
  return value instanceof Promise ? value.then(next) : next(value);
}
