/**
 * A record as it is stored: one value, in writing order, that holds the summary
 * and has the packed text, rhythm and reflection as attachments. So a list, a
 * search and an export are each one scan. An encrypted record has age files in
 * their place.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { packText, unpackText } from "@/lib/codec/mod.ts";
import {
  type AnnotatedRecord,
  type EncryptedFiles,
  RECORD_ID,
  recordFieldsOf,
  type RecordSummary,
  summarize,
} from "@/lib/record/record.ts";
import type { Counts } from "../counters.ts";
import { readAttachment, readCurrent } from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import type { Database, Kv } from "@/lib/server/store/kv.ts";
import type { Attachment, Stored } from "@/lib/server/store/value_format.ts";
import {
  type Entry,
  type Pair,
  readValues,
} from "@/lib/server/store/values.ts";
import type { Key } from "@/lib/server/store/store.ts";
import { createPacker } from "./packer.ts";

const JSON_ATTACHMENTS = ["rhythm", "reflection"] as const;
const AGE_ATTACHMENTS = ["encrypted", "encrypted_reflection"] as const;

/** One for the process, whose time it shares out. */
const packRecordText = createPacker(() => performance.now());

export interface Head {
  summary: RecordSummary;
  /** The length of the text as UTF-8, or 0 if it is encrypted. */
  rawBytes: number;
  observation?: string;
  encrypted_observation?: string;
  observed_at?: number;
  generation?: number;
}

export type IndexedObservation = string | { encrypted: string };

/** What places a record among its author's others. */
export type Position = Pick<RecordSummary, "created_at" | "id">;

export function headKey(author: string, at: Position): Key {
  return key("records", author, at.created_at, at.id);
}

export function idKey(author: string, id: string): Key {
  return key("records_by_id", author, id);
}

export function observationKey(author: string, at: Position): Key {
  return key("observations", author, at.created_at, at.id);
}

export function packJson(value: unknown): Uint8Array {
  return packText(JSON.stringify(value));
}

/** A head whose attachments are still in memory. */
export interface PackedHead extends Stored<Head> {
  attachments: Record<string, Uint8Array>;
}

export async function packHead(
  record: AnnotatedRecord,
  pace: () => Promise<void>,
): Promise<PackedHead> {
  await pace();
  const attachments: PackedHead["attachments"] = record.encrypted
    ? {}
    : { text: packRecordText(record.text) };
  for (const name of AGE_ATTACHMENTS) {
    if (record[name]) attachments[name] = Buffer.from(record[name], "base64");
  }
  for (const name of JSON_ATTACHMENTS) {
    await pace();
    if (record[name]) attachments[name] = packJson(record[name]);
  }
  await pace();
  const value = {
    summary: summarize(record),
    rawBytes: Buffer.byteLength(record.text),
    observation: record.observation,
    encrypted_observation: record.encrypted_observation,
    observed_at: record.observed_at || undefined,
    generation: record.generation || undefined,
  };
  return { value, attachments };
}

export function indexedObservation(
  { observation, encrypted_observation: encrypted }: Head,
): IndexedObservation | undefined {
  return encrypted ? { encrypted } : observation || undefined;
}

/** The index entries that go with a head. */
export function headIndex(
  author: string,
  head: Head,
): Pair[] {
  const { summary } = head;
  const observation = indexedObservation(head);
  const { id, created_at, piece_id, word_count } = summary;
  const index: Pair[] = [[idKey(author, id), created_at]];
  if (observation) index.push([observationKey(author, summary), observation]);
  if (piece_id) {
    const at = key("piece_records", author, piece_id, created_at, id);
    index.push([at, word_count]);
  }
  return index;
}

export function headCounts(heads: Stored<Head>[]): Counts {
  const counts = { records: heads.length, raw_bytes: 0, stored_bytes: 0 };
  for (const { value, attachments } of heads) {
    // These two tell how well texts pack, which an encrypted one does not show.
    if (attachments.encrypted) continue;
    counts.raw_bytes += value.rawBytes;
    counts.stored_bytes += attachments.text.length;
  }
  return counts;
}

export async function findHead(
  db: Database,
  author: string,
  id: string,
): Promise<Entry<Head> | undefined> {
  return RECORD_ID.test(id)
    ? (await findHeads(db, author, [id]))[0]
    : undefined;
}

/** The head of each id, in two trips. */
export async function findHeads(
  db: Database,
  author: string,
  ids: string[],
): Promise<(Entry<Head> | undefined)[]> {
  const times = await readValues<number>(
    db,
    ids.map((id) => idKey(author, id)),
  );
  const positions = ids.flatMap((id, i) =>
    times[i].value === null ? [] : { id, created_at: times[i].value }
  );
  const heads = await readHeads(db, author, positions);
  const byId = new Map(heads.map((head) => [head.value.summary.id, head]));
  return ids.map((id) => byId.get(id));
}

/** The heads that are still at these positions, in one trip. */
export async function readHeads(
  db: Database,
  author: string,
  positions: Position[],
): Promise<Entry<Head>[]> {
  const keys = positions.map((at) => headKey(author, at));
  const heads = await readValues<Head>(db, keys);
  return heads.filter((head): head is Entry<Head> => head.value !== null);
}

/** A head's text, unless the record has just been deleted. Encrypted, it is empty. */
export function readCurrentText(
  db: Database,
  head: Entry<Head>,
): Promise<string | undefined> {
  return readCurrent(db, head, readOwnText);
}

export async function readText(kv: Kv, packed: Attachment): Promise<string> {
  return unpackText(await readAttachment(kv, packed));
}

export function readOwnText(
  kv: Kv,
  { attachments }: Stored<Head>,
): Promise<string> {
  const { encrypted, text } = attachments;
  return encrypted ? Promise.resolve("") : readText(kv, text);
}

export async function readFiles(
  kv: Kv,
  { value: { encrypted_observation }, attachments }: Stored<Head>,
): Promise<EncryptedFiles> {
  const files: EncryptedFiles = {
    ...encrypted_observation && { encrypted_observation },
  };
  for (const name of AGE_ATTACHMENTS) {
    if (!attachments[name]) continue;
    const bytes = await readAttachment(kv, attachments[name]);
    files[name] = Buffer.from(bytes).toString("base64");
  }
  return files;
}

export async function readWhole(
  kv: Kv,
  head: Stored<Head>,
): Promise<AnnotatedRecord> {
  const { value, attachments } = head;
  const record: AnnotatedRecord = {
    ...recordFieldsOf(value.summary),
    text: await readOwnText(kv, head),
    ...await readFiles(kv, head),
    ...value.observed_at && { observed_at: value.observed_at },
    ...value.generation && { generation: value.generation },
  };
  // An empty one stands over the one inside the encrypted file.
  const isCleared = record.encrypted && value.observation === "";
  if (value.observation || isCleared) record.observation = value.observation;
  for (const name of JSON_ATTACHMENTS) {
    const packed = attachments[name];
    if (packed) record[name] = JSON.parse(await readText(kv, packed));
  }
  return record;
}
