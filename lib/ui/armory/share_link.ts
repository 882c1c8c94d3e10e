/** A weapon as a link. It rides in the fragment, which no server sees. */
import { KNOBS, SHOT_EFFECTS } from "@/lib/audio/shot/settings.ts";
import {
  MAX_WEAPON_BYTES,
  parseWeapon,
  type Weapon,
} from "@/lib/record/weapon.ts";

const NUMBERS: string[] = [...KNOBS, ...SHOT_EFFECTS];
const SETTINGS = ["class", ...NUMBERS, "instrument"];

export function weaponLink(origin: string, { name, shot }: Weapon): string {
  const fields = new URLSearchParams({ weapon: name });
  for (const key of SETTINGS) {
    if (shot[key] !== undefined) fields.set(key, String(shot[key]));
  }
  return `${origin}/armory#${fields}`;
}

/** The weapon in a URL's fragment, if any. Throws if it is not a valid one. */
export function weaponInFragment(fragment: string): Weapon | undefined {
  if (fragment.length > MAX_WEAPON_BYTES) {
    throw new RangeError(`A link is at most ${MAX_WEAPON_BYTES} characters.`);
  }
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  if (!fields.has("weapon")) return undefined;
  const shot: Record<string, unknown> = {};
  for (const key of SETTINGS) {
    const text = fields.get(key);
    if (text === null) continue;
    // A value that is not a number stays text, so that the error can quote it.
    const isNumber = NUMBERS.includes(key) && /^-?[\d.][\d.e-]*$/.test(text);
    shot[key] = isNumber ? Number(text) : text;
  }
  return parseWeapon({ name: fields.get("weapon"), shot });
}
