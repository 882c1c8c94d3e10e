import {
  type AnnotatedRecord,
  RECORD_ID,
  type RecordSummary,
} from "@/lib/record/record.ts";
import { readCurrent } from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import { lastValue, listValues } from "@/lib/server/store/values.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { createPacer } from "../pacing.ts";
import {
  findHead,
  type Head,
  headKey,
  type IndexedObservation,
  readWhole,
} from "./heads.ts";

/** A page this small is done with before the collector would promote it. */
const SMALL_PAGE = 8;

/** A record with its observation and reflection, if `author` has one of this id. */
export async function getRecord(
  db: Database,
  author: string,
  id: string,
): Promise<AnnotatedRecord | undefined> {
  const head = await findHead(db, author, id);
  return head && readCurrent(db, head, readWhole);
}

/**
 * The records just before and just after one, if `author` has one of this id.
 * `created_at` places one that only a device has.
 */
export async function neighboursOf(
  db: Database,
  author: string,
  id: string,
  created_at?: number,
): Promise<Record<"previous" | "next", RecordSummary | null> | undefined> {
  const at = created_at !== undefined && RECORD_ID.test(id)
    ? headKey(author, { id, created_at })
    : (await findHead(db, author, id))?.key;
  if (!at) return;
  const prefix = key("records", author);
  const [earlier, fromHere] = await Promise.all([
    listValues<Head>(db, { prefix, end: at }, {
      reverse: true,
      limit: 1,
    }),
    listValues<Head>(db, { prefix, start: at }, { limit: 2 }),
  ].map((heads) => Array.fromAsync(heads, ({ value }) => value.summary)));
  const next = fromHere.find((summary) => summary.id !== id);
  return { previous: earlier[0] ?? null, next: next ?? null };
}

/** All of an author's records, oldest first, a few in memory at a time. */
export async function* eachRecord(
  db: Database,
  author: string,
): AsyncGenerator<AnnotatedRecord> {
  const prefix = key("records", author);
  const heads = listValues<Head>(db, { prefix }, { pageSize: SMALL_PAGE });
  const pace = createPacer();
  for await (const head of heads) {
    const record = await readCurrent(db, head, readWhole);
    if (record) yield record;
    await pace();
  }
}

/** The observation on the latest record that has one. */
export async function lastIndexedObservation(
  db: Database,
  author: string,
): Promise<{ recordId: string; observation: IndexedObservation } | undefined> {
  const prefix = key("observations", author);
  const last = await lastValue<IndexedObservation>(db, prefix);
  return last && { recordId: `${last.key.at(-1)}`, observation: last.value };
}

/** The same, if it is readable. An agent's always is. */
export async function lastObservation(
  db: Database,
  author: string,
): Promise<string | null> {
  const last = await lastIndexedObservation(db, author);
  return typeof last?.observation === "string" ? last.observation : null;
}
