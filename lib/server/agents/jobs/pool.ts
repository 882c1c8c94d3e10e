/** Runs a bounded number of tasks at once, and only one of each name. */
export class Pool {
  readonly #size: number;
  readonly #running = new Map<string, Promise<void>>();

  constructor(size: number) {
    this.#size = size;
  }

  get isBusy(): boolean {
    return this.#running.size > this.#size / 2;
  }

  /** Whether a task of this name could start now. */
  hasRoomFor(name: string): boolean {
    return this.#running.size < this.#size && !this.#running.has(name);
  }

  /** Resolves when any running task has ended. */
  nextEnding(): Promise<void> {
    return Promise.race(this.#running.values());
  }

  /** Starts `task` at once. The caller has seen to the room. */
  run<T>(name: string, task: () => Promise<T>): Promise<T> {
    const result = task();
    const leave = () => void this.#running.delete(name);
    this.#running.set(name, result.then(leave, leave));
    return result;
  }

  /** The end of the task of this name, if there is one. */
  running(name: string): Promise<void> | undefined {
    return this.#running.get(name);
  }

  async idle(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running.values());
  }
}
