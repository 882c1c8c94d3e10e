/** Runs cases off the main thread, which stays free to notice a hang. */
import { Dice } from "@/tests/support/dice.ts";
import { type Job, SLOTS } from "./supervise.ts";

// A warning about an odd option is right, and thousands would bury a finding.
console.warn = () => {};

self.onmessage = async ({ data }: MessageEvent<[Job, Int32Array]>) => {
  const [{ module, seed, first, cases, seconds }, progress] = data;
  try {
    const { default: target } = await import(module);
    const end = performance.now() + seconds * 1000;
    while (progress[SLOTS.cases] < cases && performance.now() < end) {
      const dice = Dice.forCase(seed, first + progress[SLOTS.cases]);
      await target(dice, (outcome) => progress[SLOTS[outcome]]++);
      const done = Atomics.add(progress, SLOTS.cases, 1);
      // node:zlib frees its streams only when the event loop turns.
      if (done % 50 === 0) await new Promise((resolve) => setTimeout(resolve));
    }
    self.postMessage(undefined);
  } catch (error) {
    self.postMessage(Deno.inspect(error, { strAbbreviateSize: 300 }));
  }
};
