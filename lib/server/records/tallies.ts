/** One tally for each owner and year, so that statistics read no record. */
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
  readValues,
  setValue,
} from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Head } from "./heads.ts";

/** Counts new records in, as part of the commit that stores them. */
export async function tallyRecords(
  db: Database,
  op: Atomic,
  owner: string,
  records: RecordSummary[],
): Promise<void> {
  const years = [...Map.groupBy(records, ({ day }) => yearOf(day))];
  const entries = await readValues<Tally>(
    db,
    years.map(([year]) => key("tallies", owner, year)),
  );
  years.forEach(([year, added], i) => {
    const entry = entries[i];
    const tally = added.reduce(addToTally, entry.value ?? emptyTally(year));
    setValue(op.check(entry), entry.key, tally);
  });
}

/** Takes a record out, as part of the commit that deletes it. */
export async function untallyRecord(
  db: Database,
  op: Atomic,
  owner: string,
  record: RecordSummary,
): Promise<void> {
  const year = yearOf(record.day);
  const entry = await readValue<Tally>(db, key("tallies", owner, year));
  const tally = (entry.value && removeFromTally(entry.value, record)) ??
    await recountWithout(db, owner, record);
  op.check(entry);
  if (tally.dayRecords.some(Boolean)) setValue(op, entry.key, tally);
  else op.delete(entry.key);
}

async function recountWithout(
  db: Database,
  owner: string,
  record: RecordSummary,
): Promise<Tally> {
  let tally = emptyTally(yearOf(record.day));
  const prefix = key("records", owner);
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
  owner: string,
  { today, year }: Partial<StatsOptions>,
): Promise<Stats> {
  if (today === undefined) {
    const last = await lastValue<Head>(db, key("records", owner));
    today = localDay(db.now(), last?.value.summary.time_zone ?? "UTC");
  }
  const tallies = await Array.fromAsync(
    listValues<Tally>(db, { prefix: key("tallies", owner) }),
    ({ value }) => value,
  );
  return statsOf(tallies, { today, year });
}
