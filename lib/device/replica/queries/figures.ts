/** A writer's statistics, from one stored tally for each year. */
import {
  seenFrom,
  type Stats,
  statsOf,
  type StatsOptions,
} from "@/lib/record/stats.ts";
import { talliesOf } from "@/lib/record/tally.ts";
import { deviceTimeZone } from "../../platform/clock.ts";
import { readersReplica } from "../authors.ts";
import type { Replica } from "../replica.ts";
import type { Year } from "../schema.ts";
import type { Reading } from "../transaction.ts";

export async function loadStats(options: StatsOptions): Promise<Stats> {
  const years = await loadYears(readersReplica.value);
  const stats = statsOf(years.map(({ tally }) => tally), options);
  return seenFrom(stats, deviceTimeZone(), Date.now());
}

/** Only a year that has changed is counted again. */
export async function loadYears(replica: Replica): Promise<Year[]> {
  const [names, stored] = await replica.read(({ years }) =>
    Promise.all([years.getAllKeys(), years.getAll()])
  );
  const years = await Promise.all(
    names.map(async (name, i) => stored[i] ?? await recount(replica, name)),
  );
  return years.filter((year) => year !== undefined);
}

function recount(replica: Replica, name: string): Promise<Year | undefined> {
  return replica.write(async ({ stores }) => {
    // Another query may have counted it meanwhile.
    const year = await stores.years.get(name) ?? await count(stores, name);
    await (year ? stores.years.put(year, name) : stores.years.delete(name));
    return year;
    // On a full disk the year is simply counted each time.
  }, "nothing shown").catch(() => replica.read((all) => count(all, name)));
}

async function count(
  { records }: Pick<Reading<"readonly" | "readwrite">, "records">,
  name: string,
): Promise<Year | undefined> {
  const days = IDBKeyRange.bound(`${name}-01-01`, `${name}-12-31`);
  const rows = await records.index("by_day").getAll(days);
  const summaries = rows.map(({ summary }) => summary);
  const continuations = summaries.filter(({ piece_id }) => piece_id)
    .map(({ id, piece_id, created_at, word_count }) => (
      { id, piece_id, created_at, word_count }
    ));
  const [tally] = talliesOf(summaries);
  return tally && { tally, continuations };
}
