import { drawFiring, type ShotOptions, synthesizeShot } from "./shot.ts";
import { parseShot, type Shot } from "./shot_settings.ts";

export { DEFAULT_SHOT, parseShot, type Shot } from "./shot_settings.ts";

/** Renders one shot as mono samples. Throws if a setting is out of range. */
export function renderShot(
  shot: Partial<Shot>,
  options?: ShotOptions,
): Float32Array<ArrayBuffer> {
  const checked = parseShot(shot);
  return synthesizeShot(checked, drawFiring(checked, options));
}
