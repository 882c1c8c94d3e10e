import { z } from "zod";
import { KNOB_RANGES, KNOBS, parseShot } from "@/lib/audio/shot/settings.ts";
import { HOUR_MS } from "@/lib/record/time.ts";
import {
  DEFAULT_WEAPON,
  identityOf,
  MAX_WEAPON_NAME_LENGTH,
  type Weapon,
} from "@/lib/record/weapon.ts";
import { checkAccount } from "./accounts/authors.ts";
import { key } from "./store/keys.ts";
import { commitOrRetry, type Database } from "./store/kv.ts";
import { lastValue, listValues, setValue } from "./store/values.ts";
import { chargeUsage, requireRoom } from "./quota.ts";
import { type RateLimit, spend } from "./rate_limits.ts";
import type { Services } from "./services.ts";

interface SavedWeapon extends Weapon {
  created_at: number;
}

/** A list shows this many. An export holds them all. */
export const MAX_LISTED_WEAPONS = 1000;

const SAVES: RateLimit = {
  name: "weapons",
  max: 60,
  windowMs: HOUR_MS,
  description: "60 saved weapons an hour",
};

const shotSchema = z.looseObject(Object.fromEntries(KNOBS.map((knob) => {
  const { min, max } = KNOB_RANGES[knob];
  return [knob, z.number().min(min).max(max).optional()];
})));

export const weaponReply = z.object({ name: z.string(), shot: shotSchema });

export const weaponsReply = z.object({
  weapons: z.array(weaponReply.extend({ created_at: z.number() })),
});

export const weaponRequest = z.object({
  name: z.string().trim().min(1).max(MAX_WEAPON_NAME_LENGTH),
  shot: shotSchema.transform((shot, context) => {
    try {
      return parseShot(shot);
    } catch (error) {
      context.addIssue((error as Error).message);
      return z.NEVER;
    }
  }),
});

export async function activeWeapon(
  db: Database,
  userId: string | undefined,
): Promise<Weapon> {
  if (!userId) return DEFAULT_WEAPON;
  const last = await lastValue<SavedWeapon>(db, key("weapons", userId));
  return last
    ? { name: last.value.name, shot: last.value.shot }
    : DEFAULT_WEAPON;
}

/** Newest first. */
export function listWeapons(
  db: Database,
  userId: string,
  limit?: number,
): Promise<SavedWeapon[]> {
  const prefix = key("weapons", userId);
  return Array.fromAsync(
    listValues<SavedWeapon>(db, { prefix }, { reverse: true, limit }),
    ({ value }) => value,
  );
}

/** Makes `weapon` the active one. Earlier ones are kept. */
export async function saveWeapon(
  services: Services,
  userId: string,
  weapon: Weapon,
): Promise<void> {
  await requireRoom(services, userId);
  await spend(services, [SAVES, userId]);
  await addWeapon(services, userId, weapon);
}

/** Adds those of `weapons` (newest first) that the user does not have. */
export async function importWeapons(
  db: Database,
  userId: string,
  weapons: Weapon[],
): Promise<void> {
  const owned = new Set((await listWeapons(db, userId)).map(identityOf));
  for (const { name, shot } of weapons.toReversed()) {
    const weapon = { name, shot };
    if (!owned.has(identityOf(weapon))) await addWeapon(db, userId, weapon);
  }
}

function addWeapon(
  db: Database,
  userId: string,
  weapon: Weapon,
): Promise<void> {
  return db.kv.transact(userId, async () => {
    const last = await lastValue(db, key("weapons", userId));
    const next = key("weapons", userId, Number(last?.key[2] ?? 0) + 1);
    const op = db.kv.atomic().check({ key: next, versionstamp: null });
    await checkAccount(db, op, userId);
    const saved: SavedWeapon = { ...weapon, created_at: db.now() };
    chargeUsage(op, userId, null, { value: saved, attachments: {} });
    await commitOrRetry(setValue(op, next, saved));
  });
}
