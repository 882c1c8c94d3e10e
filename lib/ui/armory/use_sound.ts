import { useEffect, useRef, useState } from "preact/hooks";
import type { Shot } from "@/lib/audio/shot/settings.ts";
import { loadPreferences, savePreferences } from "@/lib/device/preferences.ts";
import { createSpeaker, type Speaker } from "@/lib/device/sound/speaker.ts";
import { loadShotRenderer } from "@/lib/device/sound/shot_renderer.ts";
import { type KeptSoundFont, useSoundFont } from "./use_sound_font.ts";

export interface Preview {
  samples: Float32Array;
  sampleRate: number;
}

export interface Hit {
  seed: string;
  erased: number;
}

/** Hearing and seeing the shot on the bench. */
export interface Sound {
  /** The shot without its variation, to be drawn. */
  preview?: Preview;
  /** The latest test shots, oldest first. */
  hits: Hit[];
  muted: boolean;
  soundFont: KeptSoundFont;
  /** An instrument plays in place of the synthesized shot. */
  isSampled: boolean;
  /** Call it in a gesture. There is none in a browser without Web Audio. */
  speaker(): Speaker | undefined;
  fire(erased: number): void;
  /** Fires as soon as the change that was just made can be heard. */
  audition(): void;
  clearHits(): void;
  toggleMuted(): void;
}

/** Erasing this much sounds the weapon exactly as it is tuned. */
export const ONE_WORD = 5;

const PREVIEW_RATE = 48_000;
const MOST_HITS = 24;

/** A held arrow key turns a knob many times a second; only its end is heard. */
const SETTLE_MS = 90;

export function useSound(shot: Shot): Sound {
  const soundFont = useSoundFont();
  const [preview, setPreview] = useState<Preview & { shot: Shot }>();
  const [hits, setHits] = useState<Hit[]>([]);
  const [muted, setMuted] = useState(false);
  const [isAuditionDue, setAuditionDue] = useState(false);
  const live = useRef<{ speaker: Speaker; loaded?: Preview }>();

  function speaker(): Speaker | undefined {
    if (typeof AudioContext === "undefined") return undefined;
    live.current ??= { speaker: createSpeaker({ shot }, { muted }) };
    live.current.speaker.unlock();
    return live.current.speaker;
  }

  function fire(erased: number): void {
    const ready = speaker();
    if (live.current && live.current.loaded !== preview) {
      live.current.loaded = preview;
      ready?.setWeapon({ shot });
    }
    ready?.fire(erased);
    const hit = { seed: String(Math.random()), erased };
    setHits((earlier) => [...earlier, hit].slice(-MOST_HITS));
  }

  useEffect(() => {
    loadPreferences().then((preferences) => setMuted(preferences.muted));
    return () => live.current?.speaker.close();
  }, []);

  useEffect(() => live.current?.speaker.setMuted(muted), [muted]);

  useEffect(() => {
    let isCurrent = true;
    loadShotRenderer(shot, PREVIEW_RATE).then((render) => {
      if (!isCurrent) return;
      const sampleRate = PREVIEW_RATE;
      const samples = render({ ...shot, var: 0 }, { sampleRate });
      setPreview({ samples, sampleRate, shot });
    });
    return () => isCurrent = false;
  }, [shot, soundFont.info]);

  useEffect(() => {
    if (!isAuditionDue || preview?.shot !== shot) return;
    const timer = setTimeout(() => {
      setAuditionDue(false);
      fire(ONE_WORD);
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [isAuditionDue, preview, shot]);

  return {
    preview,
    hits,
    muted,
    soundFont,
    isSampled: Boolean(shot.instrument && soundFont.info),
    speaker,
    fire,
    audition() {
      speaker();
      setAuditionDue(true);
    },
    clearHits: () => setHits([]),
    toggleMuted() {
      setMuted(!muted);
      // Where storage is blocked, the choice still holds for this visit.
      savePreferences({ muted: !muted }).catch(() => {});
    },
  };
}
