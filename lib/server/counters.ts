/** Site-wide totals, kept in the commits that change them. */
import type { Atomic } from "./store/atomic.ts";
import { key } from "./store/keys.ts";
import type { Kv } from "./store/kv.ts";
import type { Key } from "./store/store.ts";

const COUNTERS = [
  "users",
  "records",
  /** Records' text as UTF-8. */
  "raw_bytes",
  /** The same text as stored. */
  "stored_bytes",
  "agents",
  /** Agents' runs that are open. */
  "live_runs",
  /** Ankys that still lack their reflection or their image. */
  "waiting_reflections",
  "feedback",
] as const;

export type Counter = typeof COUNTERS[number];

export type Counts = Partial<Record<Counter, number>>;

export function counterKey(counter: Counter): Key {
  return key("counters", counter);
}

export function addCount(
  op: Atomic,
  counter: Counter,
  amount: number,
): void {
  op.sum(counterKey(counter), BigInt(amount));
}

export function addCounts(
  op: Atomic,
  counts: Counts,
  sign: 1 | -1 = 1,
): void {
  for (const [counter, amount] of Object.entries(counts)) {
    addCount(op, counter as Counter, sign * amount);
  }
}

export async function readCounters(kv: Kv): Promise<Record<Counter, number>> {
  const entries = await kv.getMany<bigint>(
    COUNTERS.map(counterKey),
  );
  const counts = entries.map(({ value }, i) => [
    COUNTERS[i],
    Number(value ?? 0n),
  ]);
  return Object.fromEntries(counts);
}
