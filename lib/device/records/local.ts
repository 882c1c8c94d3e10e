/** Finished runs on this device, in IndexedDB. */
import {
  type AnnotatedRecord,
  recordFieldsOf,
  type RecordSummary,
  summarize,
} from "@/lib/record/record.ts";
import {
  beginWriting,
  database,
  onShelf,
  replaceRecords,
  type Shelf,
} from "./database.ts";
import { loadPacker, pack, unpack } from "./packing.ts";

export interface Author {
  id: string;
  email: string;
}

export interface LocalRecord
  extends Pick<AnnotatedRecord, "observation" | "reflection"> {
  version: 1;
  summary: RecordSummary;
  packedText: Uint8Array;
  /** Its JSON, packed like the text. */
  packedRhythm?: Uint8Array;
  /** The only account that it may go to. Null for a guest's. */
  owner: Author | null;
  /** `open`: past its target, and still being written. */
  status: "open" | "unsent" | "sent" | "refused";
  /** Why the server refused it. */
  refusal?: string;
  /** The observation was written after the record was sent. */
  hasUnsentObservation?: boolean;
}

const CHANNEL = "firewriter-kept";

/** Calls back when kept records change, in any tab. Returns the way to stop. */
export function onLocalChange(listener: () => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = listener;
  return () => channel.close();
}

function announce(): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(null);
  channel.close();
}

export function toLocal(
  record: AnnotatedRecord,
  owner: Author | null,
  status: LocalRecord["status"],
): LocalRecord {
  return {
    version: 1,
    summary: summarize(record),
    packedText: pack(record.text),
    packedRhythm: record.rhythm && pack(JSON.stringify(record.rhythm)),
    observation: record.observation,
    reflection: record.reflection,
    owner: owner && { id: owner.id, email: owner.email },
    status,
  };
}

export async function openLocal(kept: LocalRecord): Promise<AnnotatedRecord> {
  const fields = recordFieldsOf(kept.summary);
  const { packedRhythm, observation, reflection } = kept;
  const rhythm = packedRhythm && JSON.parse(await unpack(packedRhythm));
  const text = await unpack(kept.packedText);
  return { ...fields, text, rhythm, observation, reflection };
}

export async function putLocal(...all: LocalRecord[]): Promise<void> {
  await replaceRecords(await beginWriting(), [], all);
  if (all.some(({ status }) => status !== "open")) announce();
}

/** Keeps records that are not here yet, as unsent. Returns how many were new. */
export async function addLocal(
  incoming: AnnotatedRecord[],
  owner: Author | null,
): Promise<number> {
  await loadPacker();
  const known = await findLocal(incoming.map(({ id }) => id));
  const ids = new Set(idsOf(known));
  const fresh = incoming.filter(({ id }) => !ids.has(id));
  await putLocal(...fresh.map((record) => toLocal(record, owner, "unsent")));
  return fresh.length;
}

export async function getLocal(id: string): Promise<LocalRecord | undefined> {
  return (await database()).get("records", id);
}

async function findLocal(ids: string[]): Promise<LocalRecord[]> {
  return readFrom((await database()).transaction("records").store, ids);
}

async function readFrom(
  store: { get(id: string): Promise<LocalRecord | undefined> },
  ids: string[],
): Promise<LocalRecord[]> {
  const found = await Promise.all(ids.map((id) => store.get(id)));
  return found.filter((kept) => kept !== undefined);
}

/** The records of a short shelf, whoever owns them, newest first. */
export async function listLocal(
  shelf: Exclude<Shelf, "guest">,
): Promise<LocalRecord[]> {
  const all = await (await database())
    .getAllFromIndex("records", "by_time", onShelf(shelf));
  return all.reverse();
}

/** Every kept record in no order, without holding them all in memory. */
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

/** A record shows to its owner, and a guest's to everyone at this browser. */
export function isVisibleTo(
  kept: LocalRecord,
  account: Author | null,
): boolean {
  return kept.owner === null || kept.owner.id === account?.id;
}

/** Changes records in one transaction. One that is gone stays gone. */
export function updateLocal(
  ids: string[],
  change: (kept: LocalRecord) => Partial<LocalRecord>,
): Promise<void> {
  return rewrite(ids, (all) => all.map((one) => ({ ...one, ...change(one) })));
}

export function deleteLocal(ids: string[]): Promise<void> {
  return rewrite(ids, () => []);
}

async function rewrite(
  ids: string[],
  replacementsOf: (before: LocalRecord[]) => LocalRecord[],
): Promise<void> {
  if (ids.length === 0) return;
  const writing = await beginWriting();
  const before = await readFrom(writing.objectStore("records"), ids);
  await replaceRecords(writing, before, replacementsOf(before));
  announce();
}

export function idsOf(kept: LocalRecord[]): string[] {
  return kept.map(({ summary }) => summary.id);
}

/** Whether this device holds something that the server does not. */
export function isOnlyHere(kept: LocalRecord): boolean {
  return kept.status !== "sent" || kept.hasUnsentObservation === true;
}
