/** One tally for each author and year, so that statistics read no record. */
import { localDay } from "@/lib/record/days.ts";
import type { RecordSummary } from "@/lib/record/record.ts";
import {
  seenFrom,
  type Stats,
  statsOf,
  type StatsOptions,
} from "@/lib/record/stats.ts";
import {
  addToTally,
  emptyTally,
  removeFromTally,
  type Tally,
  yearOf,
} from "@/lib/record/tally.ts";
import { createPacer } from "../pacing.ts";
import type { Atomic } from "../store/atomic.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import type { Key } from "../store/store.ts";
import { lastValue, listValues, readValue, setValue } from "../store/values.ts";
import type { Head } from "./heads.ts";

interface StatsQuery extends Partial<StatsOptions> {
  time_zone?: string;
  dayEndsAt?: number;
}

export function tallyKey(author: string, year: number): Key {
  return key("tallies", author, year);
}

/** Takes a record out, as part of the commit that deletes it. */
export async function untallyRecord(
  db: Database,
  op: Atomic,
  author: string,
  record: RecordSummary,
): Promise<void> {
  const year = yearOf(record.day);
  const entry = await readValue<Tally>(db, tallyKey(author, year));
  const tally = (entry.value && removeFromTally(entry.value, record)) ??
    (await recount(db, author, [year], record.id))[0];
  op.check(entry);
  if (tally.dayRecords.some(Boolean)) setValue(op, entry.key, tally);
  else op.delete(entry.key);
}

/** Counts these years from the records themselves, but for the one `withoutId`. */
async function recount(
  db: Database,
  author: string,
  years: number[],
  withoutId?: string,
): Promise<Tally[]> {
  const tallies = new Map(years.map((year) => [year, emptyTally(year)]));
  const heads = listValues<Head>(db, { prefix: key("records", author) });
  const pace = createPacer();
  for await (const { value: { summary } } of heads) {
    const tally = tallies.get(yearOf(summary.day));
    if (!tally || summary.id === withoutId) continue;
    tallies.set(tally.year, addToTally(tally, summary));
    await pace();
  }
  return [...tallies.values()];
}

/** An author's tallies. Those of version 1 are counted again, and kept so. */
async function readTallies(db: Database, author: string): Promise<Tally[]> {
  const entries = await Array.fromAsync(
    listValues<Tally>(db, { prefix: key("tallies", author) }),
  );
  const old = entries.filter(({ value }) => value.version === 1);
  if (old.length === 0) return entries.map(({ value }) => value);
  const fresh = await recount(db, author, old.map(({ value }) => value.year));
  for (const [i, entry] of old.entries()) {
    entry.value = fresh[i];
    if (db.kv.isNearlyFull()) continue;
    // If a record came or went meanwhile, the next reader counts again.
    await setValue(db.kv.atomic().check(entry), entry.key, fresh[i]).commit();
  }
  return entries.map(({ value }) => value);
}

export async function countRecords(
  db: Database,
  author: string,
): Promise<number> {
  return (await readTallies(db, author)).flatMap(({ months }) => months)
    .reduce((sum, { records }) => sum + records, 0);
}

/** Without a `time_zone`, the writer is taken to be where they last wrote. */
export async function readStats(
  db: Database,
  author: string,
  { today, year, time_zone, dayEndsAt }: StatsQuery,
): Promise<Stats> {
  if (today === undefined) {
    const zone = time_zone ??
      (await lastValue<Head>(db, key("records", author)))?.value.summary
        .time_zone;
    today = localDay(db.now(), zone ?? "UTC", dayEndsAt);
  }
  const stats = statsOf(await readTallies(db, author), { today, year });
  return time_zone ? seenFrom(stats, time_zone, db.now()) : stats;
}
