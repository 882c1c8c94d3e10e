import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { readCurrent } from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import { lastValue, listValues } from "@/lib/server/store/values.ts";
import type { Store } from "../services.ts";
import { findHead, type Head, readWhole } from "./heads.ts";

/** A page this small is done with before the collector would promote it. */
const SMALL_PAGE = 8;

/** A record with its observation and reflection, if `owner` has one of this id. */
export async function getRecord(
  store: Store,
  owner: string,
  id: string,
): Promise<AnnotatedRecord | undefined> {
  const head = await findHead(store, owner, id);
  return head && readCurrent(store, head, readWhole);
}

/** All of an owner's records, oldest first, a few in memory at a time. */
export async function* eachRecord(
  store: Store,
  owner: string,
): AsyncGenerator<AnnotatedRecord> {
  const prefix = key("records", owner);
  const heads = listValues<Head>(store, { prefix }, { pageSize: SMALL_PAGE });
  for await (const head of heads) {
    const record = await readCurrent(store, head, readWhole);
    if (record) yield record;
  }
}

/** The observation on the latest record that has one. */
export async function lastObservation(
  store: Store,
  owner: string,
): Promise<string | null> {
  const last = await lastValue<string>(store, key("observations", owner));
  return last?.value ?? null;
}
