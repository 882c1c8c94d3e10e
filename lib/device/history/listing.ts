/**
 * The records that answer a filter, newest first. The account and the device
 * are each read only until they could fill the list alone, so what is shown is
 * in the right order and its cost does not depend on how much lies behind it.
 *
 * @module
 */
import { addDays } from "@/lib/record/days.ts";
import type { RecordSummary } from "@/lib/record/record.ts";
import { createMatcher, type Snippet } from "@/lib/record/search.ts";
import type { Account } from "@/lib/device/account/account.ts";
import { messageOf } from "@/lib/device/api.ts";
import { eachGuest } from "@/lib/device/records/guests.ts";
import { fetchRecords, type History, type RecordPage } from "./history.ts";
import type { LocalRecord } from "@/lib/device/records/local.ts";
import { unpack } from "@/lib/device/records/packing.ts";

export interface Filter {
  query: string;
  /** Only the records of this day and before. */
  until?: string;
}

export interface Entry {
  summary: RecordSummary;
  snippet?: Snippet;
  /** This device's copy, if it has one. */
  kept?: LocalRecord;
}

export interface Listed {
  entries: Entry[];
  isReading: boolean;
  hasMore: boolean;
  /** Why some records could not be read. */
  problem?: string;
}

/** Reads on until it has `wanted` entries, or there are no more. */
export type Fill = (wanted: number) => Promise<void>;

interface Source {
  found: Entry[];
  isDone: boolean;
  /** Reads a little further. It returns true at the end. */
  read(found: Entry[], wanted: number): Promise<boolean>;
  /** The read under way, so that two fills never make the same one. */
  reading?: Promise<void>;
}

/** The device's search gives the page back this often. */
const SLICE_MS = 25;
/** The server answers once it has this many, so the first matches come soon. */
const FIRST_MATCHES = 3;

export function createListing(
  history: History,
  filter: Filter,
  signal: AbortSignal,
  onChange: (listed: Listed) => void,
): Fill {
  const copies = new Map(history.kept.map((kept) => [kept.summary.id, kept]));
  const sent = history.kept.filter(({ status }) => status === "sent");
  const unsent = history.kept.filter(({ status }) => status !== "sent");
  const entriesOf = ({ sessions }: RecordPage): Entry[] =>
    sessions.filter((one) => isInRange(one, filter)).map((
      { snippet, ...summary },
    ) => ({
      summary,
      snippet,
      kept: copies.get(summary.id),
    }));
  let [wanted, problem]: [number, string?] = [0];

  const sources = [deviceSource(unsent.values(), filter, report)];
  if (history.guests > 0) {
    sources.push(deviceSource(eachGuest(endOf(filter)), filter, report));
  }
  if (history.account && !history.isRemembered) {
    sources.push(
      accountSource(history.account, history.newest, filter, signal, entriesOf),
    );
  } else {
    // Without the server, its records are known only by what was copied here.
    const found = filter.query ? [] : entriesOf(history.newest);
    sources.push(
      knownSource(found),
      deviceSource(sent.values(), filter, report),
    );
  }

  function report(reason: string): void {
    problem = reason;
  }

  function isShort({ isDone, found }: Source): boolean {
    return !isDone && found.length < wanted;
  }

  function publish(isReading: boolean): void {
    if (signal.aborted) return;
    const byId = new Map(
      sources.flatMap(({ found }) => found).map((e) => [e.summary.id, e]),
    );
    onChange({
      entries: [...byId.values()].sort(newestFirst).slice(0, wanted),
      isReading,
      hasMore: byId.size > wanted || sources.some(({ isDone }) => !isDone),
      problem,
    });
  }

  async function drain(source: Source): Promise<void> {
    while (isShort(source) && !signal.aborted) {
      source.reading ??= source.read(source.found, wanted)
        .then((isDone) => void (source.isDone = isDone))
        .finally(() => source.reading = undefined);
      await source.reading;
      if (filter.query && isShort(source)) publish(true);
    }
  }

  return async (count) => {
    [wanted, problem] = [count, undefined];
    await Promise.all(
      sources.map((source) =>
        drain(source).catch((error) => report(messageOf(error)))
      ),
    );
    if (count === wanted) publish(false);
  };
}

function isInRange({ day }: RecordSummary, { until }: Filter): boolean {
  return !until || day <= until;
}

/** By this time a run of the last day has ended, in whichever zone. */
function endOf({ until }: Filter): number {
  return until ? Date.parse(addDays(until, 2)) : Infinity;
}

/** The server's order. */
function newestFirst(
  { summary: a }: Pick<Entry, "summary">,
  { summary: b }: Pick<Entry, "summary">,
): number {
  return b.created_at - a.created_at || (a.id < b.id ? 1 : -1);
}

function accountSource(
  account: Account,
  newest: RecordPage,
  filter: Filter,
  signal: AbortSignal,
  entriesOf: (page: RecordPage) => Entry[],
): Source {
  const { query, until } = filter;
  const isUnfiltered = !query && !until;
  let cursor = isUnfiltered ? newest.cursor : null;
  return {
    found: isUnfiltered ? entriesOf(newest) : [],
    isDone: isUnfiltered && cursor === null,
    async read(found) {
      const page = await fetchRecords(account, {
        ...query && { q: query },
        ...query && found.length === 0 && { limit: `${FIRST_MATCHES}` },
        ...until && { before: `${endOf(filter)}` },
        ...cursor && { cursor },
      }, signal);
      found.push(...entriesOf(page));
      return (cursor = page.cursor) === null;
    },
  };
}

function knownSource(found: Entry[]): Source {
  return { found, isDone: true, read: () => Promise.resolve(true) };
}

/** `records` come newest first. */
function deviceSource(
  records: Iterator<LocalRecord> | AsyncIterator<LocalRecord>,
  filter: Filter,
  report: (problem: string) => void,
): Source {
  const match = filter.query ? createMatcher(filter.query) : undefined;

  async function entryOf(kept: LocalRecord): Promise<Entry | undefined> {
    const { summary } = kept;
    if (!isInRange(summary, filter)) return;
    if (!match) return { summary, kept };
    const text = await unpack(kept.packedText).catch((error) => {
      report(`The copy of ${summary.day} cannot be read: ${messageOf(error)}`);
      return "";
    });
    const snippet = match(text, summary.title);
    return snippet && { summary, snippet, kept };
  }

  return {
    found: [],
    isDone: false,
    async read(found, wanted) {
      if (match) await new Promise((resolve) => setTimeout(resolve));
      const deadline = match ? performance.now() + SLICE_MS : Infinity;
      // One more than is wanted shows whether there are more.
      while (found.length <= wanted && performance.now() < deadline) {
        const { done, value } = await records.next();
        if (done) return true;
        const entry = await entryOf(value);
        if (entry) found.push(entry);
      }
      return false;
    },
  };
}
