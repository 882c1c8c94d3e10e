import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { readCurrent } from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import { lastValue, listValues } from "@/lib/server/store/values.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { findHead, type Head, readWhole } from "./heads.ts";

/** A page this small is done with before the collector would promote it. */
const SMALL_PAGE = 8;

/** A record with its observation and reflection, if `owner` has one of this id. */
export async function getRecord(
  db: Database,
  owner: string,
  id: string,
): Promise<AnnotatedRecord | undefined> {
  const head = await findHead(db, owner, id);
  return head && readCurrent(db, head, readWhole);
}

/** All of an owner's records, oldest first, a few in memory at a time. */
export async function* eachRecord(
  db: Database,
  owner: string,
): AsyncGenerator<AnnotatedRecord> {
  const prefix = key("records", owner);
  const heads = listValues<Head>(db, { prefix }, { pageSize: SMALL_PAGE });
  for await (const head of heads) {
    const record = await readCurrent(db, head, readWhole);
    if (record) yield record;
  }
}

/** The observation on the latest record that has one. */
export async function lastObservation(
  db: Database,
  owner: string,
): Promise<string | null> {
  const last = await lastValue<string>(db, key("observations", owner));
  return last?.value ?? null;
}
