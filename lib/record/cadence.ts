/** The beat that a writer may write to. It is never sent to the server. */
import { checkChoice, checkNumber, checkObject } from "@/lib/audio/checks.ts";
import {
  type KitName,
  KITS,
  parseDrumPattern,
} from "@/lib/audio/drum_settings.ts";

export interface Cadence {
  /** Whether it plays during a run. */
  isOn: boolean;
  /** One letter for each eighth note. */
  pattern: string;
  kit: KitName;
  bpm: number;
}

export const DEFAULT_CADENCE: Cadence = {
  isOn: false,
  pattern: "x*o*x*o-",
  kit: "electronic",
  bpm: 84,
};

export const TEMPO_RANGE = { min: 40, max: 200 };
const MAX_STEPS = 32;

/** Checks a cadence, and throws an error that names the fault. */
export function parseCadence(value: unknown): Cadence {
  const { isOn, pattern, kit, bpm } = checkObject("A cadence", value);
  const steps = parseDrumPattern(pattern);
  if (steps.length > MAX_STEPS) {
    throw new RangeError(`A pattern has at most ${MAX_STEPS} steps.`);
  }
  return {
    isOn: isOn === true,
    pattern: steps.join(""),
    kit: checkChoice("kit", kit, KITS),
    bpm: checkNumber("tempo", bpm, TEMPO_RANGE.min, TEMPO_RANGE.max),
  };
}
