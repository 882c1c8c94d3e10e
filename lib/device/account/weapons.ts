/**
 * The writer's weapons, newest first; the newest is the active one. A guest's
 * live on the device. An account's live on the server, with a copy here.
 */
import { checkObject } from "@/lib/audio/checks.ts";
import { parseShot } from "@/lib/audio/shot/settings.ts";
import {
  DEFAULT_WEAPON,
  identityOf,
  MAX_WEAPON_BYTES,
  MAX_WEAPON_NAME_LENGTH,
  type Weapon,
} from "@/lib/record/weapon.ts";
import type { NanoStorage } from "@/lib/storage/mod.ts";
import { type Account, cachedAccount } from "./account.ts";
import { api, ApiError } from "@/lib/device/api.ts";
import { accountStore, deviceStore } from "@/lib/device/store.ts";

export { DEFAULT_WEAPON, type Weapon };

interface Rack {
  version: 1;
  weapons: Weapon[];
  /** Saved while the server was out of reach, oldest first. */
  unsent: Weapon[];
}

const KEY = "weapons";
export const RACK_SIZE = 100;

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

/** The device's copy. It never waits on the network, and never fails. */
export async function activeWeapon(): Promise<Weapon> {
  return (await listWeapons())[0] ?? DEFAULT_WEAPON;
}

/** The device's copy of them all: the account's, then any made as a guest. */
export async function listWeapons(): Promise<Weapon[]> {
  const racks = await Promise.all([accountStore, deviceStore].map(readRack));
  return distinct(racks.flatMap(({ weapons }) => weapons));
}

/** Asks the server for the active weapon. Call it once the account is known. */
export async function refreshWeapon(): Promise<Weapon> {
  await syncRack(async (userId, known) => {
    const active = await api<Weapon>("GET", "/api/weapon", { userId });
    // The server's stand-in for "none" must not hide a weapon made as a guest.
    const isNone = known.length === 0 && isSameWeapon(active, DEFAULT_WEAPON);
    return isNone ? [] : [active, ...known];
  });
  return activeWeapon();
}

/** Asks the server for all of them. */
export async function refreshWeapons(): Promise<Weapon[]> {
  await syncRack(async (userId) =>
    (await api<{ weapons: Weapon[] }>("GET", "/api/weapons", { userId }))
      .weapons
  );
  return listWeapons();
}

/** Makes a weapon the active one, and says where it now lives. */
export async function saveWeapon(
  draft: Weapon,
): Promise<"device" | "account" | "unsent"> {
  const weapon = parseWeapon(draft);
  const account = await cachedAccount();
  const store = account ? accountStore : deviceStore;
  let { weapons, unsent } = await readRack(store);
  if (account) {
    unsent = await sendAll(account, unsent);
    // It queues behind any that still wait, or an older one would end up active.
    if (unsent.length > 0 || !await send(account, weapon)) unsent.push(weapon);
  }
  weapons = [weapon, ...weapons];
  await writeRack(store, weapons, unsent);
  return !account ? "device" : unsent.length > 0 ? "unsent" : "account";
}

async function syncRack(
  fetchWeapons: (userId: string, known: Weapon[]) => Promise<Weapon[]>,
): Promise<void> {
  const account = await cachedAccount();
  if (!account) return;
  try {
    const before = await readRack(accountStore);
    const unsent = await sendAll(account, before.unsent);
    const weapons = unsent.length > 0
      ? before.weapons
      : await fetchWeapons(account.id, before.weapons);
    // A save or a sign-out in the meantime is newer than this answer.
    const isCurrent = (await cachedAccount())?.id === account.id &&
      JSON.stringify(await readRack(accountStore)) === JSON.stringify(before);
    if (isCurrent) await writeRack(accountStore, usable(weapons), unsent);
  } catch {
    // With no answer, the device's copy stands.
  }
}

/** Sends weapons in order, and returns those that must wait for later. */
async function sendAll(account: Account, weapons: Weapon[]): Promise<Weapon[]> {
  for (const [index, weapon] of weapons.entries()) {
    // One that is refused for good must not hold up the rest.
    const isDone = await send(account, weapon).catch(() => true);
    if (!isDone) return weapons.slice(index);
  }
  return [];
}

/** False if it is worth trying again later. Throws if the weapon is refused. */
async function send(account: Account, weapon: Weapon): Promise<boolean> {
  try {
    await api("PUT", "/api/weapon", { body: weapon, userId: account.id });
    return true;
  } catch (error) {
    if (error instanceof ApiError && [400, 413].includes(error.status)) {
      throw error;
    }
    return false;
  }
}

async function readRack(store: NanoStorage): Promise<Rack> {
  const rack = await store.getItem<Rack>(KEY).catch(() => null);
  return {
    version: 1,
    weapons: usable(rack?.weapons),
    unsent: usable(rack?.unsent),
  };
}

function writeRack(
  store: NanoStorage,
  weapons: Weapon[],
  unsent: Weapon[],
): Promise<void> {
  const rack: Rack = {
    version: 1,
    weapons: distinct(weapons).slice(0, RACK_SIZE),
    unsent: unsent.slice(-RACK_SIZE),
  };
  return store.setItem(KEY, rack);
}

/** Leaves out what is damaged, so that it never reaches the speaker. */
function usable(stored: unknown): Weapon[] {
  return (Array.isArray(stored) ? stored : []).flatMap((weapon) => {
    try {
      return [parseWeapon(weapon)];
    } catch {
      return [];
    }
  });
}

function distinct(weapons: Weapon[]): Weapon[] {
  return [
    ...new Map(weapons.map((weapon) => [identityOf(weapon), weapon])).values(),
  ];
}
