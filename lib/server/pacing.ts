import { setTimeout as sleep } from "node:timers/promises";

/** A request works for about this long before it lets the others in. */
const SLICE_MS = 8;

/**
 * For long loops: await the result between steps. Most calls return at once,
 * and one in each slice gives the event loop a turn.
 */
export function createPacer(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < SLICE_MS) return;
    // Not setImmediate: a chain of those keeps Deno from reading its sockets.
    await sleep(0);
    since = performance.now();
  };
}

/** Splits a list that is too long for a single read or commit. */
export function* inGroups<T>(items: T[], size: number): Generator<T[]> {
  for (let i = 0; i < items.length; i += size) yield items.slice(i, i + size);
}
