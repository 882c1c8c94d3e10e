import { z } from "zod";
import {
  DEFAULT_SHOT,
  KNOB_RANGES,
  KNOBS,
  parseShot,
  type Shot,
} from "@/lib/audio/shot_settings.ts";
import { checkAccount } from "./accounts/users.ts";
import { key } from "./kv/keys.ts";
import { commitOrRetry } from "./kv/kv.ts";
import { lastValue, listValues, setValue } from "./kv/values.ts";
import { HOUR_MS, type RateLimit, spendWith } from "./rate_limits.ts";
import type { Services, Store } from "./services.ts";

export interface Weapon {
  name: string;
  shot: Shot;
}

export interface SavedWeapon extends Weapon {
  created_at: number;
}

export const MAX_WEAPON_BYTES = 4096;
export const MAX_WEAPON_NAME_LENGTH = 100;
/** A list shows this many. An export holds them all. */
export const MAX_LISTED_WEAPONS = 1000;

const DEFAULT_WEAPON: Weapon = { name: "Default", shot: DEFAULT_SHOT };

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
  store: Store,
  userId: string | undefined,
): Promise<Weapon> {
  if (!userId) return DEFAULT_WEAPON;
  const last = await lastValue<SavedWeapon>(store, key("weapons", userId));
  return last
    ? { name: last.value.name, shot: last.value.shot }
    : DEFAULT_WEAPON;
}

/** Newest first. */
export function listWeapons(
  store: Store,
  userId: string,
  limit?: number,
): Promise<SavedWeapon[]> {
  const prefix = key("weapons", userId);
  return Array.fromAsync(
    listValues<SavedWeapon>(store, { prefix }, { reverse: true, limit }),
    ({ value }) => value,
  );
}

/** Makes `weapon` the active one. Earlier ones are kept. */
export function saveWeapon(
  services: Services,
  userId: string,
  weapon: Weapon,
): Promise<void> {
  return services.kv.transact(userId, async () => {
    const last = await lastValue(services, key("weapons", userId));
    const next = key("weapons", userId, Number(last?.key[2] ?? 0) + 1);
    const op = services.kv.atomic().check({ key: next, versionstamp: null });
    await checkAccount(services, op, userId);
    await spendWith(services, op, [SAVES, userId]);
    const saved: SavedWeapon = { ...weapon, created_at: services.now() };
    await commitOrRetry(setValue(op, next, saved));
  });
}
