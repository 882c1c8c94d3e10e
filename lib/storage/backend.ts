type MaybePromise<T> = T | Promise<T>;

/**
 * A `Storage`-like object, synchronous or not. It lists its keys with `keys()`,
 * or with `length` and `key(index)` as `localStorage` does.
 */
export interface Backend {
  getItem(key: string): MaybePromise<string | null | undefined>;
  setItem(key: string, value: string): unknown;
  removeItem(key: string): unknown;
  keys?(): MaybePromise<Iterable<string>>;
  key?(index: number): MaybePromise<string | null>;
  readonly length?: MaybePromise<number> | (() => MaybePromise<number>);
}

/** `localStorage`, unless it is missing or the browser forbids touching it. */
export function defaultBackend(): Backend | undefined {
  try {
    return globalThis.localStorage;
  } catch {
    return undefined;
  }
}

export async function listKeys(backend: Backend): Promise<string[]> {
  if (typeof backend.keys === "function") return [...await backend.keys()];
  if (!backend.key) {
    throw new TypeError("backend has neither keys() nor key(index)");
  }
  const length =
    await (typeof backend.length === "function"
      ? backend.length()
      : backend.length);
  // Ask for all at once: indexes shift if another tab writes between two awaits.
  const keys = await Promise.all(
    Array.from({ length: length ?? 0 }, (_, index) => backend.key!(index)),
  );
  return keys.filter((key) => key !== null);
}

const lastTurns = new WeakMap<Backend, Promise<unknown>>();

/**
 * Runs `step` after every earlier step on this backend, from whichever store.
 * Calls thus take effect in the order they were made, however long each takes.
 */
export function inTurn<T>(
  backend: Backend,
  step: () => MaybePromise<T>,
): Promise<T> {
  const turn = Promise.resolve(lastTurns.get(backend)).then(step);
  // The next step waits for this one to settle, but must not fail if this one does.
  lastTurns.set(backend, turn.then(() => {}, () => {}));
  return turn;
}

export function isQuotaError(error: unknown): boolean {
  return /quota/i.test((error as Error | undefined)?.name ?? "");
}
