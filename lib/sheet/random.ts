import { between, streamFrom } from "@/lib/audio/dsp/random.ts";

/** Draws a number between two bounds. */
export type Random = (min: number, max: number) => number;

/** The same seed gives the same draws, on every device and for good. */
export function seededRandom(seed: string): Random {
  let state = 0;
  for (let i = 0; i < seed.length; i++) {
    state = streamFrom(state + seed.charCodeAt(i))() * 2 ** 32;
  }
  const random = streamFrom(state);
  return (min, max) => between(random, min, max);
}

/** A shot makes the same hole on the live page and on the target. */
export function holeSeed(recordId: string, shotIndex: number): string {
  return `${recordId}/${shotIndex}`;
}
