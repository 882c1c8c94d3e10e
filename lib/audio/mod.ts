/**
 * A small seeded sound engine with the vocabulary of Gibber, and the gunshot
 * that is built from the same parts. See docs/audio.md.
 *
 * @module
 */
import { warnOfUnknown } from "./checks.ts";
import { drawFiring, type ShotOptions, synthesizeShot } from "./shot/shot.ts";
import { applyShotEffects } from "./shot/effects.ts";
import {
  hasEffects,
  KNOBS,
  parseShot,
  type Shot,
  SHOT_EFFECTS,
} from "./shot/settings.ts";

export {
  createEngine,
  type Engine,
  type EngineOptions,
} from "./engine/engine.ts";
export { type LiveOptions, playLive } from "./live.ts";
export type { ShotOptions } from "./shot/shot.ts";
export {
  CLASS_PRESETS,
  DEFAULT_SHOT,
  KNOB_RANGES,
  parseShot,
  type Shot,
  type ShotClass,
} from "./shot/settings.ts";
export { encodeWav } from "./dsp/wav.ts";

/** Renders one shot as mono samples. Throws if a setting is out of range. */
export function renderShot(
  settings: Partial<Shot>,
  options?: ShotOptions,
): Float32Array<ArrayBuffer> {
  const shot = parseShot(settings);
  warnOfUnknown(shot, [...KNOBS, ...SHOT_EFFECTS, "class", "instrument"]);
  warnOfUnknown(options ?? {}, ["sampleRate", "seed"]);
  const firing = drawFiring(shot, options);
  const dry = synthesizeShot(shot, firing);
  return hasEffects(shot) ? applyShotEffects(dry, shot, firing) : dry;
}
