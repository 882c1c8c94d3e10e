/** A weapon's optional effects, loaded only for a weapon that has them. */
import { delay, distortion, steady, stutter } from "../dsp/effect_kernels.ts";
import { chain, type Generator, run } from "../dsp/generator.ts";
import { drawSeed } from "../dsp/random.ts";
import { finish, gain, highPass, peakOf } from "../dsp/shapers.ts";
import type { Firing } from "./shot.ts";
import type { Shot } from "./settings.ts";

const ECHO_SECONDS = 0.19;
const STUTTER_SECONDS = 0.045;

/** Returns the shot with its effects, at the same peak as without them. */
export function applyShotEffects(
  dry: Float32Array,
  shot: Shot,
  { rate, peak, random }: Firing,
): Float32Array<ArrayBuffer> {
  const stages: Generator[] = [gain(1 / (peakOf(dry) || 1))];
  let frames = dry.length;
  if (shot.distortion) {
    const amount = steady(2 * 40 ** (shot.distortion / 100));
    stages.push(distortion({ amount }));
  }
  if (shot.stutter) {
    const slice = Math.round(STUTTER_SECONDS * rate);
    const length = slice * Math.ceil(shot.stutter / 100 * 6);
    stages.push(burstOfRepeats(slice, length, drawSeed(random)));
    frames = Math.max(frames, length + 2 * slice);
  }
  if (shot.echo) {
    const time = Math.round(ECHO_SECONDS * rate);
    const feedback = 0.15 + 0.4 * shot.echo / 100;
    stages.push(delay({
      time: steady(time),
      feedback: steady(feedback),
      wet: steady(0.6 * Math.sqrt(shot.echo / 100)),
      dry: steady(1),
    }, time));
    // Long enough for the repeats to fall by 50 dB.
    frames += time * Math.ceil(Math.log(10 ** -2.5) / Math.log(feedback));
  }
  // Distorting or slicing a wave shifts it off centre.
  stages.push(highPass(25));
  const samples = new Float32Array(frames);
  samples.set(dry);
  return finish(run(chain(...stages), samples, rate), rate, peak);
}

/** Stutters the first slice, once, and lets the rest of the shot go by. */
function burstOfRepeats(
  slice: number,
  length: number,
  seed: number,
): Generator {
  const chance = steady(1);
  const controls = {
    chance,
    rate: steady(slice),
    length: steady(length),
    reverseChance: steady(0),
    pitchChance: steady(0.5),
    pitchMin: steady(0.9),
    pitchMax: steady(1.15),
    wet: steady(0.7),
    dry: steady(0.6),
  };
  const repeat = stutter(controls, length, seed);
  let position = 0;
  return (block, rate) => {
    repeat(block, rate);
    position += block.length;
    if (position > slice) chance.fill(0);
  };
}
