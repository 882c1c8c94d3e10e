/** What a weapon is, on the device and on the server alike. */
import { DEFAULT_SHOT, type Shot } from "@/lib/audio/shot/settings.ts";

export interface Weapon {
  name: string;
  shot: Shot;
}

export const DEFAULT_WEAPON: Weapon = { name: "Default", shot: DEFAULT_SHOT };
export const MAX_WEAPON_BYTES = 4096;
export const MAX_WEAPON_NAME_LENGTH = 100;

/** The same text for equal weapons, in whatever order their settings stand. */
export function identityOf({ name, shot }: Weapon): string {
  const settings = Object.keys(shot).sort().map((key) => [key, shot[key]]);
  return JSON.stringify([name, settings]);
}
