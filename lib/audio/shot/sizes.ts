/** How a shot grows with what it erased. */
import { clamp } from "../checks.ts";
import { KNOB_RANGES, type Shot } from "./settings.ts";

/** What each size multiplies the knobs by. A word is the weapon as tuned. */
const SIZES = {
  letter: { from: 0, body: 0.65, tail: 0.6, pitch: 1.12, vol: 0.85 },
  word: { from: 3, body: 1, tail: 1, pitch: 1, vol: 1 },
  sentence: { from: 20, body: 1.3, tail: 1.6, pitch: 0.82, vol: 1.08 },
  paragraph: { from: 150, body: 1.7, tail: 2.8, pitch: 0.66, vol: 1.2 },
};

export type ShotSize = keyof typeof SIZES;
export const SHOT_SIZES = Object.keys(SIZES) as ShotSize[];

export function sizeOfErasure(characters: number): ShotSize {
  return SHOT_SIZES.findLast((size) => characters >= SIZES[size].from) ??
    "letter";
}

/** The same weapon at another size, with every knob still in its range. */
export function resizeShot(shot: Shot, size: ShotSize): Shot {
  const resized = { ...shot };
  for (const knob of ["body", "tail", "pitch", "vol"] as const) {
    const { min, max } = KNOB_RANGES[knob];
    resized[knob] = clamp(shot[knob] * SIZES[size][knob], min, max);
  }
  return resized;
}
