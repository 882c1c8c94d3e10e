import { HOUR_MS, MINUTE_MS } from "@/lib/record/time.ts";
import { ApiError } from "./errors.ts";
import { key } from "./store/keys.ts";
import { commitOrRetry, type Database } from "./store/kv.ts";
import { readValue, setValue } from "./store/values.ts";
import type { Atomic } from "./store/atomic.ts";
import type { Key } from "./store/store.ts";
import type { Services } from "./services.ts";

/** At most `max` uses in a window that opens at the first of them. */
export interface RateLimit {
  name: string;
  max: number;
  windowMs: number;
  /** Names the limit to whoever meets it, as "one new record a minute". */
  description: string;
}

/** A limit, and whom it counts: an owner, an address id, an IP, or "all". */
type Quota = [limit: RateLimit, subject: string];

/**
 * Counts a use as part of `op`. If the quota is spent, returns the
 * milliseconds until it is renewed instead.
 */
export async function countUse(
  db: Database,
  op: Atomic,
  [limit, subject]: Quota,
  amount = 1,
): Promise<number | undefined> {
  const now = db.now();
  const entry = await readValue<number>(db, quotaKey(limit, subject));
  const uses = entry.value ?? 0;
  const at = entry.expiresAt ?? now + limit.windowMs;
  if (uses >= limit.max) return at - now;
  setValue(op.check(entry), entry.key, uses + amount, { expiry: { at, now } });
}

/** Spends from the quota if `op` commits. Throws a 429 if none is left. */
export async function spendWith(
  services: Services,
  op: Atomic,
  quota: Quota,
): Promise<void> {
  if (!services.settings.rateLimits) return;
  const waitMs = await countUse(services, op, quota);
  if (waitMs === undefined) return;
  throw new ApiError(
    429,
    "rate_limited",
    `The limit is ${quota[0].description}. Try again in ${inWords(waitMs)}.`,
    { retryAfterSeconds: Math.ceil(waitMs / 1000) },
  );
}

/** Spends from every quota or, with a 429, from none. Put the widest last. */
export async function spend(
  services: Services,
  ...quotas: Quota[]
): Promise<void> {
  if (!services.settings.rateLimits) return;
  const [limit, subject] = quotas[quotas.length - 1];
  await services.kv.transact(`${limit.name} ${subject}`, async () => {
    const op = services.kv.atomic();
    for (const quota of quotas) await spendWith(services, op, quota);
    await commitOrRetry(op);
  });
}

/** Gives back a use that was spent on nothing. */
export async function refund(
  services: Services,
  [limit, subject]: Quota,
): Promise<void> {
  await services.kv.transact(`${limit.name} ${subject}`, async () => {
    const entry = await readValue<number>(services, quotaKey(limit, subject));
    if (!entry.value) return;
    const op = services.kv.atomic().check(entry);
    const expiry = { at: entry.expiresAt!, now: services.now() };
    await commitOrRetry(setValue(op, entry.key, entry.value - 1, { expiry }));
  });
}

function quotaKey({ name }: RateLimit, subject: string): Key {
  return key("rate_limits", subject, name);
}

function inWords(ms: number): string {
  const [unit, unitMs] = ms > 2 * HOUR_MS
    ? ["hour", HOUR_MS]
    : ms > 2 * MINUTE_MS
    ? ["minute", MINUTE_MS]
    : ["second", 1000];
  const count = Math.ceil(ms / unitMs);
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}
