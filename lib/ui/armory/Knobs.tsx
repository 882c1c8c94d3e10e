import type { JSX } from "preact";
import {
  KNOB_RANGES,
  KNOBS,
  type Shot,
  SHOT_EFFECTS,
} from "@/lib/audio/shot/settings.ts";
import { Slider } from "./Slider.tsx";
import { KNOB_WORDS } from "./wording.ts";

/** What every control of the shot is given. */
export interface Tuning {
  shot: Shot;
  /** An instrument plays in place of the synthesized shot. */
  isSampled: boolean;
  onTune(change: Partial<Shot>): void;
  /** A change is complete, and should be heard. */
  onSettle(): void;
}

export function ShotKnobs(
  { shot, onTune, onSettle, isSampled }: Tuning,
): JSX.Element {
  return (
    <div class="armory-knobs">
      {KNOBS.map((knob) => (
        <Slider
          key={knob}
          id={knob}
          {...KNOB_WORDS[knob]}
          {...KNOB_RANGES[knob]}
          step={knob === "tail" ? 10 : 1}
          value={shot[knob]}
          // An instrument brings its own attack and body.
          disabled={isSampled && (knob === "crack" || knob === "body")}
          onInput={(value) => onTune({ [knob]: value })}
          onSettle={onSettle}
        />
      ))}
    </div>
  );
}

export function EffectKnobs({ shot, onTune, onSettle }: Tuning): JSX.Element {
  return (
    <div class="armory-knobs armory-effects">
      {SHOT_EFFECTS.map((effect) => (
        <Slider
          key={effect}
          id={effect}
          {...KNOB_WORDS[effect]}
          min={0}
          max={100}
          value={shot[effect] ?? 0}
          onInput={(value) => onTune({ [effect]: value || undefined })}
          onSettle={onSettle}
        />
      ))}
    </div>
  );
}
