/** A median with the lowest and highest value seen. */
export interface Figure {
  readonly median: number;
  readonly low: number;
  readonly high: number;
}

/** Gives one measurement, such as microseconds a decision. */
export type Trial = () => number | Promise<number>;

export function figureOf(values: readonly number[]): Figure {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted[index] as number;
  const middle = (sorted.length - 1) / 2;
  return { median: (at(Math.floor(middle)) + at(Math.ceil(middle))) / 2, low: at(0), high: at(sorted.length - 1) };
}

/** Runs each trial once a round, after a round to warm up, so that the machine's moods reach all alike. */
export async function interleaved<Name extends string>(
  rounds: number,
  trials: Record<Name, Trial>,
): Promise<Record<Name, number[]>> {
  const names = Object.keys(trials) as Name[];
  const results = Object.fromEntries(names.map((name) => [name, [] as number[]])) as Record<Name, number[]>;
  for (let round = 0; round <= rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names) {
      const value = await trials[name]();
      if (round > 0) results[name].push(value);
    }
  }
  return results;
}

/** Of each round's own two measurements. */
export function ratio(values: readonly number[], baseline: readonly number[]): Figure {
  return figureOf(values.map((value, round) => value / (baseline[round] as number)));
}

export async function milliseconds(task: () => unknown): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

function digits(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: value >= 100 ? 3 : 2 });
}

export function shown(figure: Figure | readonly number[], unit = ""): string {
  const { median, low, high } = "median" in figure ? figure : figureOf(figure);
  return `${digits(median)}${unit} (${digits(low)}–${digits(high)})`;
}

export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}
