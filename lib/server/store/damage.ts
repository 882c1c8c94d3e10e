/** Reading past a damaged value, so that it costs only itself. */
import { DamagedValue } from "../errors.ts";
import type { Database } from "./kv.ts";
import type { Key, KeyRange, Row } from "./store.ts";
import { type Entry, toEntry } from "./values.ts";

/** Like `toEntry`, but a damaged value is null. It keeps its versionstamp. */
export function toEntryOrNull<T>(
  row: Row<Uint8Array | null>,
  now: number,
): Entry<T | null> {
  try {
    return toEntry<T>(row, now);
  } catch (error) {
    if (!(error instanceof DamagedValue)) throw error;
    return toEntry({ ...row, value: null }, now);
  }
}

/** Every entry in a range of values that do not expire. A damaged one is null. */
export async function* listEntries<T>(
  db: Database,
  range: KeyRange,
  options?: { limit?: number; reverse?: boolean; pageSize?: number },
): AsyncGenerator<Entry<T | null>> {
  for await (const page of db.kv.pages(range, options)) {
    const now = db.now();
    for (const row of page) yield toEntryOrNull<T>(row, now);
  }
}

export function isSound<T>(
  entry: Entry<T | null> | undefined,
): entry is Entry<T> {
  return entry !== undefined && entry.value !== null;
}

/** What `reading` gives, or null if it meets a damaged value. */
export function nullIfDamaged<T>(reading: Promise<T>): Promise<T | null> {
  return reading.catch((error) => {
    if (error instanceof DamagedValue) return null;
    throw error;
  });
}

/** The sound value with the greatest key under `prefix`. */
export async function lastSound<T>(
  db: Database,
  prefix: Key,
): Promise<Entry<T> | undefined> {
  for await (
    const entry of listEntries<T>(db, { prefix }, {
      reverse: true,
      pageSize: 1,
    })
  ) {
    if (isSound(entry)) return entry;
  }
}
