/** The two clocks drift apart by far less than this unless the machine slept. */
const SLEEP_MS = 500;

/**
 * A run's time in ms. It joins two clocks, because `performance.now` may stand
 * still while a laptop sleeps, and `Date.now` can be set back.
 */
export class Clock {
  #wall = Date.now();
  #steady = performance.now();
  #time = 0;
  #isPaused = false;

  now(): number {
    const wallStep = Date.now() - this.#wall;
    const steadyStep = performance.now() - this.#steady;
    this.#wall += wallStep;
    this.#steady += steadyStep;
    const hasSlept = wallStep - steadyStep > SLEEP_MS;
    if (!this.#isPaused) this.#time += hasSlept ? wallStep : steadyStep;
    this.#isPaused = false;
    return this.#time;
  }

  /** No time passes between this and the next call of `now`. */
  pauseUntilRead(): void {
    this.now();
    this.#isPaused = true;
  }
}
