/** History's list of records, and its search. The words never leave the device. */
import { excerptsOf } from "@/lib/care/mod.ts";
import { addDays } from "@/lib/record/days.ts";
import type { ListedRecord } from "@/lib/record/listing.ts";
import { createMatcher } from "@/lib/record/search.ts";
import { searchCiphersOf } from "../../keys/decrypt.ts";
import type { SearchCipher } from "../../keys/search_copy.ts";
import { readersReplica } from "../authors.ts";
import type { RecordRow } from "../schema.ts";
import { type Reading, turns } from "../transaction.ts";
import { openRow, pagesBefore, type Readable } from "./opening.ts";

export interface Filter {
  query: string;
  /** Only the records of this day and before. */
  until?: string;
}

/** A record as a list may show it. */
export interface ListItem extends ListedRecord {
  /** Its text is encrypted, and did not open here. */
  isEncrypted?: boolean;
  /** Why it stays on this device, if it does. */
  setAside?: "refused" | "device-only";
}

interface ListOptions {
  signal?: AbortSignal;
  /** Called for each record that a search could not look into. */
  onUnopened?(): void;
  /**
   * Keeps items between calls, since opening and examining a text is slow and a
   * record never changes. The caller drops it when the reader leaves or locks.
   */
  known?: Map<string, ListItem>;
}

/** The records that answer a filter, newest first, read only as far as the caller reads. */
export async function* listRecords(
  { query, until }: Filter,
  { signal, onUnopened, known = new Map() }: ListOptions = {},
): AsyncGenerator<ListItem> {
  const replica = readersReplica.value;
  const match = query ? createMatcher(query) : undefined;
  const ciphers = match && await searchCiphersOf(replica.state.value.keyring);
  const setAside = await replica.read(findSetAside);
  // Two days on, every run of the day `until` has ended in every time zone.
  const created_at = until ? Date.parse(addDays(until, 2)) : Infinity;
  for await (const page of pagesBefore(replica, { created_at, id: "" })) {
    for (const row of page) {
      if (signal?.aborted) return;
      if (until && row.summary.day > until) continue;
      if (match && !mayMatch(row, ciphers!.get(row.summary.recipient))) {
        continue;
      }
      const item = await (match ? matchIn(row) : itemFor(row));
      const reason = setAside.get(`record:${row.summary.id}`);
      if (item) yield { ...item, setAside: reason };
    }
  }

  async function itemFor(row: RecordRow): Promise<ListItem> {
    const key = `${row.generation} ${row.summary.id}`;
    try {
      if (!known.has(key)) known.set(key, itemOf(await openRow(replica, row)));
      return known.get(key)!;
    } catch {
      return { ...row.summary, isEncrypted: true };
    }
  }

  async function matchIn(row: RecordRow): Promise<ListItem | undefined> {
    const record = await openRow(replica, row).catch(() => void onUnopened?.());
    const snippet = record && match!(record.text, record.title);
    return snippet && itemOf({ ...record, snippet });
  }

  /** Rules a row out without opening its age file, where that is possible. */
  function mayMatch(row: RecordRow, cipher?: SearchCipher): boolean {
    if (!row.encrypted) return Boolean(match!(row.text, row.summary.title));
    if (!row.searchCopy || !cipher) return true;
    try {
      const { text, title } = cipher.open(row.searchCopy);
      return Boolean(match!(text, title));
    } catch {
      return true; // The copy is damaged, and the file itself decides.
    }
  }
}

/** By the key of each record's place in the outbox. */
async function findSetAside(
  { outbox }: Reading,
): Promise<Map<string, ListItem["setAside"]>> {
  const found = new Map<string, ListItem["setAside"]>();
  for (const status of ["refused", "device-only"] as const) {
    const keys = await outbox.index("by_turn").getAllKeys(
      turns(status, "record"),
    );
    for (const key of keys) found.set(key, status);
  }
  return found;
}

/** A list must not quote a record that calls for care, nor draw its holes. */
export function itemOf(record: Readable & Pick<ListItem, "snippet">): ListItem {
  const { callsForCare, title, opening, snippet } = excerptsOf(record);
  const { rhythm: _, reflection: __, ...listed } = record;
  return callsForCare
    ? { ...listed, marks: [], title, snippet }
    : { ...listed, title, snippet, opening };
}
