/** What a weapon is, on the device and on the server alike. */
import { checkObject } from "@/lib/audio/checks.ts";
import {
  DEFAULT_SHOT,
  parseShot,
  type Shot,
} from "@/lib/audio/shot/settings.ts";

export interface Weapon {
  name: string;
  shot: Shot;
}

export const DEFAULT_WEAPON: Weapon = { name: "Default", shot: DEFAULT_SHOT };
export const MAX_WEAPON_BYTES = 4096;
export const MAX_WEAPON_NAME_LENGTH = 100;

/** A weapon that is no gun leaves ink marks, where a gun leaves holes. */
export function leavesInk(shot: Shot): boolean {
  return shot.class === "pencil" || shot.class === "ice";
}

/** A key that is equal for equal weapons, whatever the order of their settings. */
export function identityOf({ name, shot }: Weapon): string {
  const settings = Object.keys(shot).sort().map((key) => [key, shot[key]]);
  return JSON.stringify([name, settings]);
}

/** Checks a weapon from outside, and throws an error that names the fault. */
export function parseWeapon(value: unknown): Weapon {
  const { name, shot } = checkObject("A weapon", value);
  if (typeof name !== "string" || name.trim() === "") {
    throw new TypeError("A weapon needs a name.");
  }
  if (name.trim().length > MAX_WEAPON_NAME_LENGTH) {
    throw new RangeError(
      `A name is at most ${MAX_WEAPON_NAME_LENGTH} characters.`,
    );
  }
  const weapon = { name: name.trim(), shot: parseShot(shot) };
  if (new Blob([JSON.stringify(weapon)]).size > MAX_WEAPON_BYTES) {
    throw new RangeError(`A weapon is at most ${MAX_WEAPON_BYTES} bytes.`);
  }
  return weapon;
}

export function isSameWeapon(a: Weapon, b: Weapon): boolean {
  return identityOf(a) === identityOf(b);
}

export function without(weapons: Weapon[], unwanted: Weapon): Weapon[] {
  return weapons.filter((weapon) => !isSameWeapon(weapon, unwanted));
}

/** Removes repeats, keeping the first of each weapon. */
export function distinct(all: Weapon[]): Weapon[] {
  return [...new Map(all.map((one) => [identityOf(one), one])).values()];
}

/** Drops any weapon that is not valid, so that it is never played. */
export function usableWeapons(stored: unknown[] = []): Weapon[] {
  return stored.flatMap((weapon) => {
    try {
      return [parseWeapon(weapon)];
    } catch {
      return [];
    }
  });
}
