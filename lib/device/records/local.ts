/** Reads and writes the records on this device. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { announce } from "../tabs.ts";
import {
  beginWriting,
  database,
  onShelf,
  replaceRecords,
  type Shelf,
} from "./database.ts";
import {
  type Author,
  idsOf,
  isVisibleTo,
  type LocalRecord,
  toLocal,
} from "./local_record.ts";
import { loadPacker } from "./packing.ts";

export * from "./local_record.ts";

export async function putLocal(...all: LocalRecord[]): Promise<void> {
  await replaceRecords(await beginWriting(), [], all);
  if (all.some(({ status }) => status !== "open")) announce();
}

/** Stores records that are not here yet, as unsent. Returns how many were new. */
export async function addLocal(
  incoming: AnnotatedRecord[],
  author: Author | null,
): Promise<number> {
  await loadPacker();
  const known = new Set(idsOf(await findLocal(incoming.map(({ id }) => id))));
  const fresh = incoming.filter(({ id }) => !known.has(id));
  await putLocal(...fresh.map((record) => toLocal(record, author, "unsent")));
  return fresh.length;
}

/** Never fails: a browser that blocks storage holds no record. */
export function getLocal(id: string): Promise<LocalRecord | undefined> {
  return findLocal([id]).then(([found]) => found, () => undefined);
}

async function findLocal(
  ids: string[],
  store?: { get(id: string): Promise<LocalRecord | undefined> },
): Promise<LocalRecord[]> {
  const from = store ?? (await database()).transaction("records").store;
  const found = await Promise.all(ids.map((id) => from.get(id)));
  return found.filter((local) => local !== undefined);
}

/** The records of a short shelf, whoever wrote them, newest first. */
export async function listLocal(
  shelf: Exclude<Shelf, "guest">,
): Promise<LocalRecord[]> {
  const all = await (await database())
    .getAllFromIndex("records", "by_time", onShelf(shelf));
  return all.reverse();
}

/** Whether the device holds any record at all. */
export async function hasLocal(): Promise<boolean> {
  return await (await database()).count("records") > 0;
}

/** Every local record in no order, without holding them all in memory. */
export async function* eachLocal(): AsyncGenerator<LocalRecord> {
  const ids = await (await database()).getAllKeys("records");
  while (ids.length > 0) yield* await findLocal(ids.splice(0, 100));
}

/** The newest record that has an observation, of those that show to `account`. */
export async function lastObserved(
  account: Author | null,
): Promise<LocalRecord | undefined> {
  const index = (await database()).transaction("records").store
    .index("by_observation");
  for await (const { value } of index.iterate(null, "prev")) {
    if (value.observation && isVisibleTo(value, account)) return value;
  }
}

/** Changes records in one transaction. One that is gone stays gone. */
export function updateLocal(
  ids: string[],
  change: (local: LocalRecord) => Partial<LocalRecord>,
): Promise<void> {
  return rewrite(ids, (all) => all.map((one) => ({ ...one, ...change(one) })));
}

export function deleteLocal(
  ids: string[],
  isSpared: (local: LocalRecord) => boolean = () => false,
): Promise<void> {
  return rewrite(ids, (all) => all.filter(isSpared));
}

async function rewrite(
  ids: string[],
  replacementsOf: (before: LocalRecord[]) => LocalRecord[],
): Promise<void> {
  if (ids.length === 0) return;
  const writing = await beginWriting();
  const before = await findLocal(ids, writing.objectStore("records"));
  await replaceRecords(writing, before, replacementsOf(before));
  if (before.length > 0) announce();
}
