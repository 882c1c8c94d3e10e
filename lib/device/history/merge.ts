/** The one place where the device's records meet the account's. */
import { addDays } from "@/lib/record/days.ts";
import {
  listed,
  type ListedRecord,
  MAX_LISTED_RECORDS,
  type RecordPage,
} from "@/lib/record/listing.ts";
import { inWritingOrder } from "@/lib/record/pieces.ts";
import { createMatcher } from "@/lib/record/search.ts";
import {
  seenFrom,
  type Stats,
  statsOf,
  type StatsOptions,
  withRecords,
  withTallies,
} from "@/lib/record/stats.ts";
import type { Tally } from "@/lib/record/tally.ts";
import { api, messageOf } from "../api.ts";
import { deviceTimeZone } from "../preferences.ts";
import { eachGuest } from "../records/guests.ts";
import type { LocalRecord } from "../records/local.ts";
import { unpack } from "../records/packing.ts";
import { deletedIds } from "../records/records.ts";
import type { Account } from "../state.ts";
import { withDiscretion } from "./discretion.ts";
import { decryptListed } from "../encryption/reading.ts";
import { searchPage } from "../encryption/search.ts";
import { searchesHere } from "../encryption/status.ts";

export interface Sources {
  account: Account | null;
  /** The account's finished records on this device, newest first. */
  local: LocalRecord[];
  /** The sums of a guest's records. They are too many to hold. */
  tallies: Tally[];
  /** The account's newest records. */
  newest: RecordPage;
  /** The server did not answer, so `newest` is from the last visit. */
  isRemembered: boolean;
}

export interface Filter {
  query: string;
  /** Only the records of this day and before. */
  until?: string;
}

export interface Entry extends ListedRecord {
  /** This device's copy, if it has one. */
  local?: LocalRecord;
  /** Its first words, where the text was at hand and may be quoted. */
  opening?: string;
  /** Its text is encrypted, and did not open here. */
  isEncrypted?: boolean;
}

export const PAGE_SIZE = 24;
/** The server answers once it has this many, so the first matches come soon. */
const FIRST_MATCHES = 3;
/** The device's search gives the page back this often. */
const SLICE_MS = 25;

/** Whatever comes encrypted is decrypted here, and searched here too. */
export async function fetchRecords(
  account: Account,
  filters: Record<string, string>,
  signal?: AbortSignal,
): Promise<RecordPage> {
  if (filters.q && searchesHere.value) {
    return searchPage(filters, (all) => fetchRecords(account, all, signal));
  }
  const query = new URLSearchParams({ limit: `${PAGE_SIZE}`, ...filters });
  const page = await api<RecordPage>("GET", `/api/sessions?${query}`, {
    userId: account.id,
    signal,
  });
  return { ...page, sessions: await decryptListed(page.sessions) };
}

/** These records with their texts: as many as the server gives. Never fails. */
export async function fetchTexts(
  account: Account,
  ids: string[],
  signal?: AbortSignal,
): Promise<ListedRecord[]> {
  const found: ListedRecord[] = [];
  for (let at = 0; at < ids.length; at += MAX_LISTED_RECORDS) {
    let page: RecordPage | undefined;
    do {
      page = await fetchRecords(account, {
        ids: ids.slice(at, at + MAX_LISTED_RECORDS).join(),
        limit: `${MAX_LISTED_RECORDS}`,
        with: "text",
        ...page && { cursor: page.cursor! },
      }, signal).catch(() => undefined);
      found.push(...page?.sessions ?? []);
    } while (page?.cursor);
  }
  return found;
}

/** The server's figures, with the records here that they do not count. */
export function mergeStats(
  { local, tallies, newest, isRemembered }: Sources,
  remote: Stats | undefined,
  options: StatsOptions,
): Stats {
  const { sessions, cursor } = newest;
  const counted = new Set(sessions.map(({ id }) => id));
  const pageEnd = cursor ? sessions.at(-1)?.created_at ?? Infinity : -Infinity;
  // Remembered figures lack a sent record that their page should list, and does not.
  const uncounted = local.filter(({ summary: { id, created_at }, status }) =>
    !counted.has(id) &&
    (status !== "sent" || (isRemembered && created_at > pageEnd))
  ).map(({ summary }) => summary);
  const stats = remote ?? statsOf([], options);
  const all = withTallies(
    withRecords(stats, uncounted, options.today),
    tallies,
  );
  return seenFrom(all, deviceTimeZone(), Date.now());
}

/**
 * The records that answer a filter, newest first, each once. No source is read
 * further than the caller reads, and one that fails leaves the others going.
 */
export async function* mergeRecords(
  { account, local, tallies, newest, isRemembered }: Sources,
  { query, until }: Filter,
  signal: AbortSignal,
  report: (problem: string) => void,
): AsyncGenerator<Entry> {
  const match = query ? createMatcher(query) : undefined;
  // By this time a run of the last day has ended, in whichever zone.
  const before = until ? Date.parse(addDays(until, 2)) : Infinity;
  const copies = new Map(local.map((one) => [one.summary.id, one]));

  async function* fromAccount(): AsyncGenerator<Entry> {
    const isUnfiltered = !query && (!until || isRemembered);
    let page = isUnfiltered ? newest : undefined;
    while (true) {
      const records = page?.sessions ?? [];
      const ids = records.filter(({ id, text }) => !copies.has(id) && !text)
        .map(({ id }) => id);
      const read = account && !isRemembered
        ? await fetchTexts(account, ids, signal)
        : [];
      for (const one of records) {
        const local = copies.get(one.id);
        // The server's summary of an encrypted record has no title and no holes.
        const whole = local?.summary ?? read.find(({ id }) => id === one.id);
        yield { ...one, ...whole, local };
      }
      if (signal.aborted) return;
      if (!account || isRemembered || page?.cursor === null) return;
      page = await fetchRecords(account, {
        ...query && { q: query },
        ...query && !page && { limit: `${FIRST_MATCHES}` },
        ...until && { before: `${before}` },
        ...page && { cursor: page.cursor! },
      }, signal);
    }
  }

  async function* fromDevice(
    records: Iterable<LocalRecord> | AsyncIterable<LocalRecord>,
  ): AsyncGenerator<Entry> {
    let restAt = performance.now() + SLICE_MS;
    for await (const local of records) {
      const { summary, packedText } = local;
      const text = !match ? "" : await unpack(packedText).catch((error) => {
        report(
          `The copy of ${summary.day} cannot be read: ${messageOf(error)}`,
        );
        return "";
      });
      const found = listed(summary, text, match);
      if (found) yield { ...found, local };
      if (!match || performance.now() < restAt) continue;
      await new Promise((resolve) => setTimeout(resolve));
      if (signal.aborted) return;
      restAt = performance.now() + SLICE_MS;
    }
  }

  const seen = deletedIds();
  const sources = [
    fromAccount(),
    fromDevice(local.filter(({ status }) => isRemembered || status !== "sent")),
    fromDevice(tallies.length > 0 ? eachGuest(before) : []),
  ];
  for await (const entry of interleave(sources, report)) {
    if (seen.has(entry.id) || (until && entry.day > until)) continue;
    seen.add(entry.id);
    const text = entry.local
      // If it cannot be read, the record's own page says why.
      ? await unpack(entry.local.packedText).catch(() => undefined)
      : entry.text;
    const isEncrypted = entry.recipient !== undefined && !text;
    yield withDiscretion({ ...entry, isEncrypted }, text);
  }
}

/** Joins lists that each run newest first. */
async function* interleave(
  sources: AsyncGenerator<Entry>[],
  report: (problem: string) => void,
): AsyncGenerator<Entry> {
  const next = (source: AsyncGenerator<Entry>): Promise<Entry | undefined> =>
    source.next().then(({ value }) => value, (e) => void report(messageOf(e)));
  const heads = await Promise.all(sources.map(next));
  while (true) {
    const first = heads.filter((head) => head !== undefined).sort(
      inWritingOrder,
    ).at(-1);
    if (!first) return;
    yield first;
    const at = heads.indexOf(first);
    heads[at] = await next(sources[at]);
  }
}
