import type { Firing } from "@/lib/audio/shot/shot.ts";
import { playShotOn } from "@/lib/audio/shot/instrument.ts";
import { openSoundFont, voiceIn } from "./sound_font.ts";

/** Plays shots on an instrument of the stored SoundFont, if there is one. */
export async function loadInstrument(
  name: string,
  sampleRate: number,
): Promise<(firing: Firing) => Float32Array<ArrayBuffer> | undefined> {
  const bank = await openSoundFont(sampleRate);
  return (firing) =>
    bank && playShotOn(bank, voiceIn(bank, name) ?? name, firing);
}
