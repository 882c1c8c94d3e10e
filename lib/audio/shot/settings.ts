/** What a shot is set to, and how that is checked. No synthesis lives here. */
import { checkChoice, checkNumber, checkObject } from "../checks.ts";
import { programOf } from "../instruments.ts";

/** The range of each knob. `tail` is in ms and `pitch` in Hz. */
export const KNOB_RANGES = {
  crack: { min: 0, max: 100 },
  body: { min: 0, max: 100 },
  tail: { min: 100, max: 2000 },
  pitch: { min: 50, max: 300 },
  vol: { min: 0, max: 100 },
  var: { min: 0, max: 100 },
} as const;

export type Knob = keyof typeof KNOB_RANGES;
export type Knobs = Record<Knob, number>;
export const KNOBS = Object.keys(KNOB_RANGES) as Knob[];

/** Each is an amount from 0 (off, the default) to 100. */
export const SHOT_EFFECTS = ["echo", "distortion", "stutter"] as const;
export type ShotEffect = typeof SHOT_EFFECTS[number];

/** Where the knobs stand when a class is first picked. */
export const CLASS_PRESETS = {
  pistol: { crack: 70, body: 60, tail: 450, pitch: 120, vol: 60, var: 25 },
  revolver: { crack: 80, body: 75, tail: 700, pitch: 100, vol: 60, var: 25 },
  rifle: { crack: 100, body: 55, tail: 1200, pitch: 140, vol: 60, var: 25 },
  shotgun: { crack: 45, body: 100, tail: 900, pitch: 70, vol: 60, var: 25 },
  suppressed: { crack: 15, body: 30, tail: 150, pitch: 180, vol: 34, var: 25 },
  pencil: { crack: 75, body: 25, tail: 160, pitch: 240, vol: 55, var: 45 },
  ice: { crack: 60, body: 45, tail: 1100, pitch: 90, vol: 55, var: 45 },
} as const satisfies Record<string, Knobs>;

export type ShotClass = keyof typeof CLASS_PRESETS;
export const SHOT_CLASSES = Object.keys(CLASS_PRESETS) as ShotClass[];

/** The sound of a weapon. Keys that this version does not know are kept. */
export interface Shot extends Knobs, Partial<Record<ShotEffect, number>> {
  /** `pistol` if absent. */
  class?: ShotClass;
  /** A General MIDI instrument to play instead, where a SoundFont is at hand. */
  instrument?: string;
  [unknownKey: string]: unknown;
}

export const DEFAULT_SHOT: Shot = Object.freeze({ ...CLASS_PRESETS.pistol });

/**
 * Checks a shot from outside, and throws an error that names the bad setting.
 * A knob that is left out takes the preset of the shot's class.
 */
export function parseShot(value: unknown): Shot {
  const shot = { ...checkObject("shot", value) };
  const { class: name = "pistol" } = shot;
  const preset = CLASS_PRESETS[checkChoice("class", name, SHOT_CLASSES)];
  for (const knob of KNOBS) {
    const { min, max } = KNOB_RANGES[knob];
    if (shot[knob] === undefined) shot[knob] = preset[knob];
    checkNumber(knob, shot[knob], min, max);
  }
  for (const effect of SHOT_EFFECTS) {
    if (shot[effect] !== undefined) checkNumber(effect, shot[effect], 0, 100);
  }
  if (shot.instrument !== undefined) programOf(shot.instrument);
  return shot as Shot;
}

export function hasEffects(shot: Shot): boolean {
  return SHOT_EFFECTS.some((effect) => shot[effect]);
}
