const STEPS_BETWEEN_PAUSES = 100_000;

/** A budget counted in steps, not in time, so that the same pairs give the same roles on every machine. */
export class Effort {
  private left: number;
  private sincePause = 0;

  constructor(steps: number) {
    this.left = steps;
  }

  get exhausted(): boolean {
    return this.left <= 0;
  }

  /** True when it is time to pause. */
  spend(steps: number): boolean {
    this.left -= steps;
    this.sincePause += steps;
    if (this.sincePause < STEPS_BETWEEN_PAUSES) return false;
    this.sincePause = 0;
    return true;
  }
}
