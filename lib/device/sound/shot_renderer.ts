/** Gathers the code that one weapon needs, and no more. */
import {
  drawFiring,
  type ShotOptions,
  synthesizeShot,
} from "@/lib/audio/shot/shot.ts";
import { hasEffects, type Shot } from "@/lib/audio/shot/settings.ts";

export type ShotRenderer = (
  shot: Shot,
  options: ShotOptions,
) => Float32Array<ArrayBuffer>;

/** Never fails: without its effects or its SoundFont, the plain shot plays. */
export async function loadShotRenderer(
  shot: Shot,
  sampleRate: number,
): Promise<ShotRenderer> {
  const [effects, instrument] = await Promise.all([
    hasEffects(shot)
      ? import("@/lib/audio/shot/effects.ts").catch(() => undefined)
      : undefined,
    shot.instrument
      ? import("./instrument.ts")
        .then(({ loadInstrument }) =>
          loadInstrument(shot.instrument!, sampleRate)
        )
        .catch(() => undefined)
      : undefined,
  ]);
  return (shot, options) => {
    const firing = drawFiring(shot, options);
    const dry = instrument?.(firing) ?? synthesizeShot(shot, firing);
    return effects ? effects.applyShotEffects(dry, shot, firing) : dry;
  };
}
