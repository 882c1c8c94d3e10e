/** One tally for each author and year, so that statistics read no record. */
import { localDay } from "@/lib/record/days.ts";
import type { RecordSummary } from "@/lib/record/record.ts";
import { type Stats, statsOf, type StatsOptions } from "@/lib/record/stats.ts";
import {
  addToTally,
  emptyTally,
  removeFromTally,
  type Tally,
  yearOf,
} from "@/lib/record/tally.ts";
import { key } from "@/lib/server/store/keys.ts";
import {
  lastValue,
  listValues,
  readValue,
  setValue,
} from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Key } from "@/lib/server/store/store.ts";
import type { Head } from "./heads.ts";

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
    await recountWithout(db, author, record);
  op.check(entry);
  if (tally.dayRecords.some(Boolean)) setValue(op, entry.key, tally);
  else op.delete(entry.key);
}

async function recountWithout(
  db: Database,
  author: string,
  record: RecordSummary,
): Promise<Tally> {
  let tally = emptyTally(yearOf(record.day));
  const prefix = key("records", author);
  for await (
    const { value: { summary } } of listValues<Head>(db, { prefix })
  ) {
    if (summary.id !== record.id && yearOf(summary.day) === tally.year) {
      tally = addToTally(tally, summary);
    }
  }
  return tally;
}

/** Without `today`, it is the day in the time zone of the latest record. */
export async function readStats(
  db: Database,
  author: string,
  { today, year }: Partial<StatsOptions>,
): Promise<Stats> {
  if (today === undefined) {
    const last = await lastValue<Head>(db, key("records", author));
    today = localDay(db.now(), last?.value.summary.time_zone ?? "UTC");
  }
  const tallies = await Array.fromAsync(
    listValues<Tally>(db, { prefix: key("tallies", author) }),
    ({ value }) => value,
  );
  return statsOf(tallies, { today, year });
}
