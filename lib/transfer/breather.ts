import { sleep } from "@/lib/record/time.ts";

const LONGEST_HOLD_MS = 100;

/**
 * Gives a function to await between the steps of long work. Now and then it
 * waits for the event loop, so that the page can draw and hear "Stop".
 */
export function createBreather(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < LONGEST_HOLD_MS) return;
    await sleep(0);
    since = performance.now();
  };
}
