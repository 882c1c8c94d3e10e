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
import type { Store } from "../services.ts";
import type { Head } from "./heads.ts";

/** Counts new records in, as part of the commit that stores them. */
export async function tallyRecords(
  store: Store,
  op: Deno.AtomicOperation,
  owner: string,
  records: RecordSummary[],
): Promise<void> {
  const years = [...Map.groupBy(records, ({ day }) => yearOf(day))];
  const entries = await readValues<Tally>(
    store,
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
  store: Store,
  op: Deno.AtomicOperation,
  owner: string,
  record: RecordSummary,
): Promise<void> {
  const year = yearOf(record.day);
  const entry = await readValue<Tally>(store, key("tallies", owner, year));
  const tally = (entry.value && removeFromTally(entry.value, record)) ??
    await recountWithout(store, owner, record);
  op.check(entry);
  if (tally.dayRecords.some(Boolean)) setValue(op, entry.key, tally);
  else op.delete(entry.key);
}

async function recountWithout(
  store: Store,
  owner: string,
  record: RecordSummary,
): Promise<Tally> {
  let tally = emptyTally(yearOf(record.day));
  const prefix = key("records", owner);
  for await (
    const { value: { summary } } of listValues<Head>(store, { prefix })
  ) {
    if (summary.id !== record.id && yearOf(summary.day) === tally.year) {
      tally = addToTally(tally, summary);
    }
  }
  return tally;
}

/** Without `today`, it is the day in the time zone of the latest record. */
export async function readStats(
  store: Store,
  owner: string,
  { today, year }: Partial<StatsOptions>,
): Promise<Stats> {
  if (today === undefined) {
    const last = await lastValue<Head>(store, key("records", owner));
    today = localDay(store.now(), last?.value.summary.time_zone ?? "UTC");
  }
  const tallies = await Array.fromAsync(
    listValues<Tally>(store, { prefix: key("tallies", owner) }),
    ({ value }) => value,
  );
  return statsOf(tallies, { today, year });
}
