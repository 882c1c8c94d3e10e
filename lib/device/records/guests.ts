/** The sealed records that were written here with nobody signed in. */
import type { PieceRecord } from "@/lib/record/pieces.ts";
import { talliesOf } from "@/lib/record/tally.ts";
import {
  beginWriting,
  database,
  type GuestYear,
  onShelf,
  type Place,
} from "./database.ts";
import type { LocalRecord } from "./local_record.ts";

/** A wall needs a few dozen. A search reads on, in ever larger pages. */
const PAGE = { first: 32, largest: 512 };

export async function guestIds(): Promise<string[]> {
  return (await database())
    .getAllKeysFromIndex("records", "by_time", onShelf("guest"));
}

/** Those created before a time, newest first, read only as far as is asked. */
export async function* eachGuest(before: number): AsyncGenerator<LocalRecord> {
  let below: Place = [before, ""];
  for (let size = PAGE.first;; size = Math.min(size * 2, PAGE.largest)) {
    const index = (await database()).transaction("records").store
      .index("by_time");
    // A cursor is slow to step, and `getAll` cannot go backwards. So one jump
    // finds where the page starts.
    const newest = await index.openKeyCursor(onShelf("guest", below), "prev");
    const oldest = await newest?.advance(size - 1);
    const from = oldest?.key.slice(1) as Place | undefined;
    yield* (await index.getAll(onShelf("guest", below, from))).reverse();
    if (!from) return;
    below = from;
  }
}

/** The nearest before a place, and the nearest after it. */
export async function guestsBeside(
  { created_at, id }: { created_at: number; id: string },
): Promise<LocalRecord[]> {
  const index = (await database()).transaction("records").store
    .index("by_time");
  const cursors = await Promise.all([
    index.openCursor(onShelf("guest", [created_at, id]), "prev"),
    index.openCursor(onShelf("guest", undefined, [created_at, `${id}\0`])),
  ]);
  return cursors.flatMap((cursor) => cursor?.value ?? []);
}

/** One tally a year. Only a year that has changed is counted again. */
export async function guestTallies(): Promise<GuestYear[]> {
  const { store } = (await database()).transaction("guest_tallies");
  const [years, known] = await Promise.all([
    store.getAllKeys(),
    store.getAll(),
  ]);
  const tallies: GuestYear[] = [];
  for (const [i, year] of years.entries()) {
    const tally = known[i]?.continuations ? known[i] : await recount(year);
    if (tally) tallies.push(tally);
  }
  return tallies;
}

export async function guestContinuations(): Promise<PieceRecord[]> {
  return (await guestTallies()).flatMap((year) => year.continuations!);
}

async function recount(year: string): Promise<GuestYear | undefined> {
  const writing = await beginWriting();
  const records = await writing.objectStore("records").index("by_day").getAll(
    IDBKeyRange.bound(["guest", `${year}-01-01`], ["guest", `${year}-12-31`]),
  );
  const summaries = records.map(({ summary }) => summary);
  const continuations = summaries.filter(({ piece_id }) => piece_id)
    .map(({ id, piece_id, created_at, word_count }) => ({
      id,
      piece_id,
      created_at,
      word_count,
    }));
  const [tally] = talliesOf(summaries).map((one) => ({
    ...one,
    continuations,
  }));
  const tallies = writing.objectStore("guest_tallies");
  try {
    await (tally ? tallies.put(tally, year) : tallies.delete(year));
  } catch {
    // On a full disk the year is simply counted again next time.
  }
  return tally;
}
