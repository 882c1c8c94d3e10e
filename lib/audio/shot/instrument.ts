/** A shot played on an instrument from a SoundFont. */
import { run } from "../dsp/generator.ts";
import { programOf } from "../instruments.ts";
import { decay, finish, peakOf } from "../dsp/shapers.ts";
import type { Firing } from "./shot.ts";
import { DEFAULT_SHOT } from "./settings.ts";
import type { SoundBank } from "../sound_bank.ts";

const MIDDLE_C = 60;

/**
 * `pitch` picks the key, with the default pitch at middle C, and `tail` the
 * length. Returns nothing if the bank has no sound on that key.
 */
export function playShotOn(
  bank: SoundBank,
  instrument: string,
  { pitch, tail, rate, peak }: Firing,
): Float32Array<ArrayBuffer> | undefined {
  const key = MIDDLE_C + Math.round(12 * Math.log2(pitch / DEFAULT_SHOT.pitch));
  const note = bank.renderNote(programOf(instrument), key, tail)
    .slice(0, Math.round(2 * tail * rate));
  if (peakOf(note) === 0) return undefined;
  return finish(run(decay(tail / 2), note, rate), rate, peak);
}
