import { printable } from "./output";

const QUIET_MS = 1000;
const LOG_EVERY_MS = 10_000;

/** Says on standard error what is going on, once the task has taken a second: in place on a terminal, else by lines. */
export async function withProgress<Result>(
  firstStep: string,
  task: (setStep: (step: string) => void) => Promise<Result>,
): Promise<Result> {
  const started = Date.now();
  const inPlace = process.stderr.isTTY;
  let step = firstStep;
  let shown: { step: string; at: number } | undefined;
  const timer = setInterval(() => {
    const now = Date.now();
    if (!inPlace && shown?.step === step && now - shown.at < LOG_EVERY_MS) return;
    const line = `${printable(step)} (${Math.round((now - started) / 1000)} s)`;
    process.stderr.write(inPlace ? `\r\x1b[K${line}` : `${line}\n`);
    shown = { step, at: now };
  }, QUIET_MS);
  try {
    return await task((next) => {
      step = next;
    });
  } finally {
    clearInterval(timer);
    if (inPlace && shown) process.stderr.write("\r\x1b[K");
  }
}
