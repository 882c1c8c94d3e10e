/** Where the device keeps all but its records. */
import { type Signal, signal } from "@preact/signals";
import type { IDBPDatabase } from "idb";
import { createStorage, type NanoStorage } from "@/lib/storage/mod.ts";
import { DEVICE_PREFIX } from "./appearance.ts";
import { openDatabase } from "./open_database.ts";

/** What belongs to this browser, whoever is signed in. */
export const deviceStore = createStorage({ keyPrefix: DEVICE_PREFIX });

/** What belongs to the signed-in account. Signing out empties it. */
export const accountStore = createStorage({ keyPrefix: "firewriter-account:" });

/** Runs `work` on an IndexedDB database that has one store. */
export async function withDatabase<T>(
  name: string,
  store: string,
  work: (database: IDBPDatabase) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(name, {
    upgrade: (created) => void created.createObjectStore(store),
  });
  return await work(database).finally(() => database.close());
}

/** A small value in `localStorage`, as a signal. */
export class Stored<T> {
  readonly #signal: Signal<T>;
  #lastStep: Promise<unknown> = Promise.resolve();
  /** The browser refused the last write, so only this page has the value. */
  #isUnstored = false;

  /** `parse` is given null when nothing is stored, and may throw on damage. */
  constructor(
    private store: NanoStorage,
    private key: string,
    private parse: (stored: unknown) => T,
  ) {
    this.#signal = signal(parse(null));
  }

  get value(): T {
    return this.#signal.value;
  }

  /** Never fails: where storage is blocked or damaged, the page's value stands. */
  load(): Promise<T> {
    return this.#inTurn(() => this.#read());
  }

  /**
   * Changes what is stored, which another tab may have written last. Null
   * removes it. If this rejects, the change still holds for this page.
   */
  update(change: (current: T) => T | null): Promise<void> {
    return this.#inTurn(async () => {
      const next = change(await this.#read());
      this.#show(next);
      this.#isUnstored = true;
      if (next === null) await this.store.removeItem(this.key);
      else await this.store.setItem(this.key, { version: 1, ...next });
      this.#isUnstored = false;
    });
  }

  async #read(): Promise<T> {
    if (!this.#isUnstored) {
      await this.store.getItem(this.key).then((stored) => this.#show(stored))
        .catch(() => {});
    }
    return this.#signal.peek();
  }

  #show(stored: unknown): void {
    const next = this.parse(stored);
    if (JSON.stringify(next) === JSON.stringify(this.#signal.peek())) return;
    this.#signal.value = next;
  }

  #inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = this.#lastStep.then(step);
    this.#lastStep = result.catch(() => {});
    return result;
  }
}
