let waiting: (() => void)[] = [];

function runWaiting(): void {
  try {
    // Also those that are added on the way.
    for (const task of waiting) task();
  } finally {
    waiting = [];
  }
}

/**
 * Runs the task once every request of this turn of the event loop has been read. Writing an answer wakes its
 * reader, which costs more than a decision; answers written in a row wake a proxy once. The task must not throw.
 */
export function atEndOfTurn(task: () => void): void {
  if (waiting.push(task) === 1) setImmediate(runWaiting);
}
