/**
 * A record as it is stored: one value, in writing order, that holds the summary
 * and has the packed text, rhythm and reflection as attachments. So a list, a
 * search and an export are each one scan.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { packText, unpackText } from "@/lib/codec/mod.ts";
import {
  type AnnotatedRecord,
  RECORD_ID,
  type RecordSummary,
  summarize,
} from "@/lib/record/record.ts";
import type { Counts } from "../counters.ts";
import {
  readAttachment,
  stageAttachments,
  type Staged,
} from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import type { Database, Kv } from "@/lib/server/store/kv.ts";
import type { Attachment, Stored } from "@/lib/server/store/value_format.ts";
import { type Entry, type Pair, readValue } from "@/lib/server/store/values.ts";
import type { Key } from "@/lib/server/store/store.ts";

export interface Head {
  summary: RecordSummary;
  /** The length of the text as UTF-8. */
  rawBytes: number;
  observation?: string;
}

/** What places a record among its owner's others. */
export type Position = Pick<RecordSummary, "created_at" | "id">;

export function headKey(owner: string, at: Position): Key {
  return key("records", owner, at.created_at, at.id);
}

export function idKey(owner: string, id: string): Key {
  return key("records_by_id", owner, id);
}

export function observationKey(owner: string, at: Position): Key {
  return key("observations", owner, at.created_at, at.id);
}

export function packJson(value: unknown): Uint8Array | undefined {
  return value === undefined ? undefined : packText(JSON.stringify(value));
}

export async function stageHead(
  db: Database,
  owner: string,
  record: AnnotatedRecord,
): Promise<Stored<Head> & Staged> {
  const staged = await stageAttachments(db, owner, {
    text: packText(record.text),
    rhythm: packJson(record.rhythm),
    reflection: packJson(record.reflection),
  });
  const value = {
    summary: summarize(record),
    rawBytes: Buffer.byteLength(record.text),
    observation: record.observation,
  };
  return { value, ...staged };
}

/** The index entries that go with a head. */
export function headIndex(
  owner: string,
  { summary, observation }: Head,
): Pair[] {
  const byId: Pair = [idKey(owner, summary.id), summary.created_at];
  return observation
    ? [byId, [observationKey(owner, summary), observation]]
    : [byId];
}

export function headCounts(heads: Stored<Head>[]): Counts {
  const counts = { records: heads.length, raw_bytes: 0, stored_bytes: 0 };
  for (const { value, attachments } of heads) {
    counts.raw_bytes += value.rawBytes;
    counts.stored_bytes += attachments.text.length;
  }
  return counts;
}

export async function findHead(
  db: Database,
  owner: string,
  id: string,
): Promise<Entry<Head> | undefined> {
  if (!RECORD_ID.test(id)) return;
  const { value: created_at } = await readValue<number>(
    db,
    idKey(owner, id),
  );
  if (created_at === null) return;
  const head = await readValue<Head>(db, headKey(owner, { created_at, id }));
  return head.value ? head as Entry<Head> : undefined;
}

export async function readText(kv: Kv, packed: Attachment): Promise<string> {
  return unpackText(await readAttachment(kv, packed));
}

export async function readWhole(
  kv: Kv,
  { value, attachments }: Stored<Head>,
): Promise<AnnotatedRecord> {
  const { character_count: _, erased_count: __, marks: ___, ...fields } =
    value.summary;
  const record: AnnotatedRecord = {
    ...fields,
    text: await readText(kv, attachments.text),
  };
  if (value.observation) record.observation = value.observation;
  for (const name of ["rhythm", "reflection"] as const) {
    const packed = attachments[name];
    if (packed) record[name] = JSON.parse(await readText(kv, packed));
  }
  return record;
}
