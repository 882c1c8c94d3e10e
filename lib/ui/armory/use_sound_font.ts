import { useEffect, useState } from "preact/hooks";
import {
  forgetSoundFont,
  keepSoundFont,
  type SoundFontInfo,
  soundFontInfo,
} from "@/lib/device/sound/sound_font.ts";

/** The SoundFont on this device, if there is one. */
export interface KeptSoundFont {
  info?: SoundFontInfo;
  keep(file: File): Promise<SoundFontInfo>;
  forget(): Promise<void>;
}

export function useSoundFont(): KeptSoundFont {
  const [info, setInfo] = useState<SoundFontInfo>();
  useEffect(() => void soundFontInfo().then(setInfo), []);
  return {
    info,
    async keep(file) {
      const kept = await keepSoundFont(file);
      setInfo(kept);
      return kept;
    },
    forget: () => forgetSoundFont().then(() => setInfo(undefined)),
  };
}
