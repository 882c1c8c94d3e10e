import { type Signal, signal } from "@preact/signals";

/** A small object in `localStorage`, as a signal. It belongs to no author. */
export class BrowserValue<T extends object> {
  readonly #signal: Signal<T>;
  /** The browser refused the last write, so only this page has the value. */
  #isUnstored = false;

  constructor(private key: string, private defaults: T) {
    this.#signal = signal(defaults);
  }

  get value(): T {
    return this.#signal.value;
  }

  /** Takes in what other tabs have stored. */
  load(): T {
    try {
      const stored = JSON.parse(localStorage.getItem(this.key) ?? "{}");
      if (!this.#isUnstored) this.#show({ ...this.defaults, ...stored });
    } catch {
      // Storage is blocked or damaged, so this page's value stands.
    }
    return this.#signal.peek();
  }

  /** Returns false if storage is blocked. The change then lasts for this page. */
  update(change: Partial<T>): boolean {
    const next = { ...this.load(), ...change };
    try {
      localStorage.setItem(this.key, JSON.stringify({ version: 1, ...next }));
      this.#isUnstored = false;
    } catch {
      this.#isUnstored = true;
    }
    this.#show(next);
    return !this.#isUnstored;
  }

  #show(next: T): void {
    if (JSON.stringify(next) === JSON.stringify(this.#signal.peek())) return;
    this.#signal.value = next;
  }
}
