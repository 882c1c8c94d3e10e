/** Packs a record's text as small as the time at hand allows. */
import { Buffer } from "node:buffer";
import { packText } from "@/lib/codec/mod.ts";

/** Saves 4% over the default, at about 0.25 ms for each KB, and 1.2 ms at worst. */
const BEST = { level: 12 };

/** In bytes. A longer text could hold the event loop for more than 30 ms. */
const LONGEST_AT_BEST = 24_000;

/** The bytes that may be packed at best in a rush, and again each millisecond: 4% of a core. */
const FULL_ALLOWANCE = 2_000_000;
const ALLOWANCE_PER_MS = 160;

/**
 * A save, a sealed run or a year's import gets the best level. A crowd of agents
 * or a huge import uses up the allowance, and gets the quick one until it
 * slows down.
 */
export function createPacker(now: () => number): (text: string) => Uint8Array {
  let allowance = FULL_ALLOWANCE;
  let countedAt = now();
  return (text) => {
    const elapsed = now() - countedAt;
    countedAt += elapsed;
    allowance = Math.min(
      allowance + elapsed * ALLOWANCE_PER_MS,
      FULL_ALLOWANCE,
    );
    const bytes = Buffer.byteLength(text);
    if (bytes > LONGEST_AT_BEST) return packText(text);
    const isAllowed = bytes <= allowance;
    allowance = Math.max(0, allowance - bytes);
    return isAllowed ? packText(text, BEST) : packText(text);
  };
}
