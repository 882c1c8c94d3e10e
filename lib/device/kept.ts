/** Finished runs on this device, in IndexedDB. */
import * as idb from "idb-keyval";
import {
  type AnnotatedRecord,
  type RecordSummary,
  summarize,
} from "@/lib/range/record.ts";
import { loadPacker, pack, unpack } from "./packing.ts";

export interface Owner {
  id: string;
  email: string;
}

export interface KeptRecord
  extends Pick<AnnotatedRecord, "observation" | "reflection"> {
  version: 1;
  summary: RecordSummary;
  packedText: Uint8Array;
  /** As JSON: listing records would otherwise rebuild every sample of each. */
  packedRhythm?: string;
  /** The only account that it may go to. Null for a guest's. */
  owner: Owner | null;
  /** `open`: past its target, and still being written. */
  status: "open" | "unsent" | "sent" | "refused";
  /** Why the server refused it. */
  refusal?: string;
  /** The observation was written after the record was sent. */
  hasUnsentObservation?: boolean;
}

const CHANNEL = "firewriter-kept";

let database: idb.UseStore | undefined;

// Opened on first use: islands also render on the server.
function records(): idb.UseStore {
  return database ??= idb.createStore("firewriter", "records");
}

/** Calls back when kept records change, in any tab. Returns the way to stop. */
export function onKeptChange(listener: () => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = listener;
  return () => channel.close();
}

function announce(): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(null);
  channel.close();
}

export function toKept(
  record: AnnotatedRecord,
  owner: Owner | null,
  status: KeptRecord["status"],
): KeptRecord {
  return {
    version: 1,
    summary: summarize(record),
    packedText: pack(record.text),
    packedRhythm: record.rhythm && JSON.stringify(record.rhythm),
    observation: record.observation,
    reflection: record.reflection,
    owner: owner && { id: owner.id, email: owner.email },
    status,
  };
}

export async function openKept(kept: KeptRecord): Promise<AnnotatedRecord> {
  const { character_count: _, erased_count: _e, marks: _m, ...fields } =
    kept.summary;
  const { packedRhythm, observation, reflection } = kept;
  const rhythm = packedRhythm ? JSON.parse(packedRhythm) : undefined;
  const text = await unpack(kept.packedText);
  return { ...fields, text, rhythm, observation, reflection };
}

export async function putKept(kept: KeptRecord): Promise<void> {
  await records()("readwrite", (store) => {
    store.put(kept, kept.summary.id);
    // Committed at once, so that it lands even if the tab is closing.
    store.transaction.commit();
    return idb.promisifyRequest(store.transaction);
  });
  if (kept.status !== "open") announce();
}

/** Keeps records that are not here yet, as unsent. Returns how many were new. */
export async function keepRecords(
  incoming: AnnotatedRecord[],
  owner: Owner | null,
): Promise<number> {
  await loadPacker();
  const known = new Set(await idb.keys(records()));
  const fresh = incoming.filter(({ id }) => !known.has(id));
  await idb.setMany(
    fresh.map((record) => [record.id, toKept(record, owner, "unsent")]),
    records(),
  );
  announce();
  return fresh.length;
}

export async function getKept(id: string): Promise<KeptRecord | undefined> {
  return await idb.get(id, records());
}

/** Every kept record, whoever owns it, newest first. */
export async function listKept(): Promise<KeptRecord[]> {
  const all = await idb.values<KeptRecord>(records());
  return all.sort((a, b) => b.summary.started_at - a.summary.started_at);
}

/** Every kept record in no order, without holding them all in memory. */
export async function* eachKept(): AsyncGenerator<KeptRecord> {
  const ids = await idb.keys(records());
  while (ids.length > 0) {
    const page = await idb.getMany<KeptRecord>(ids.splice(0, 100), records());
    yield* page.filter((kept) => kept !== undefined);
  }
}

/** A record shows to its owner, and a guest's to everyone at this browser. */
export function isVisibleTo(kept: KeptRecord, account: Owner | null): boolean {
  return kept.owner === null || kept.owner.id === account?.id;
}

/** Changes records in one transaction. One that is gone stays gone. */
export async function updateKept(
  ids: string[],
  change: (kept: KeptRecord) => Partial<KeptRecord>,
): Promise<void> {
  if (ids.length === 0) return;
  await records()("readwrite", (store) => {
    for (const id of ids) {
      const read = store.get(id);
      read.onsuccess = () =>
        read.result &&
        store.put({ ...read.result, ...change(read.result) }, id);
    }
    return idb.promisifyRequest(store.transaction);
  });
  announce();
}

export async function deleteKept(ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  await idb.delMany(ids, records());
  announce();
}

export function idsOf(kept: KeptRecord[]): string[] {
  return kept.map(({ summary }) => summary.id);
}

/** Whether this device holds something that the server does not. */
export function isOnlyHere(kept: KeptRecord): boolean {
  return kept.status !== "sent" || kept.hasUnsentObservation === true;
}
