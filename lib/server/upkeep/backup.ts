/**
 * KV has no snapshot of a whole database, so a backup is made whole by what it
 * takes: each value together with its parts, nothing of an account that it does
 * not hold, and no index or count at all. A restore derives those afresh.
 *
 * @module
 */
import { isAgentOwner } from "../accounts/users.ts";
import { MissingPartsError, partKeys, partsOf } from "../kv/attachments.ts";
import { FAMILIES, familiesWhere, key } from "../kv/keys.ts";
import { decodeValue } from "../kv/values.ts";
import { ApiError } from "../errors.ts";
import type { Store } from "../services.ts";
import { encodeBackup, type RawEntry } from "./backup_file.ts";
import { describeFault, type Report } from "./report.ts";

/** The bytes of a backup. A damaged value is reported, and copied as it is. */
export function createBackup(
  store: Store,
  report: Report,
): AsyncIterable<Uint8Array> {
  return encodeBackup(readData(store, report));
}

async function* readData(
  store: Store,
  report: Report,
): AsyncGenerator<RawEntry[]> {
  const users = new Set<string>();
  for (const family of familiesWhere(({ role }) => role === "data")) {
    for await (const page of store.kv.pages({ prefix: key(family) })) {
      let batch: RawEntry[] = [];
      for (const entry of page) {
        const owner = String(entry.key[1]);
        if (family === "users") users.add(owner);
        const isOwnerless = FAMILIES[family].of === "owner" &&
          !users.has(owner) && !isAgentOwner(owner);
        if (isOwnerless) continue;
        const whole = await withParts(store, entry).catch((error) => {
          if (error instanceof ApiError) throw error;
          report.problem(describeFault(entry.key, error));
          return [entry];
        });
        batch.push(...whole);
        report.progress();
        if (whole.length > 1) {
          yield batch;
          batch = [];
        }
      }
      if (batch.length > 0) yield batch;
    }
  }
}

/** An entry after its parts; nothing if it has expired or has just gone. */
async function withParts(
  store: Store,
  entry: Deno.KvEntryMaybe<Uint8Array>,
): Promise<RawEntry[]> {
  if (entry.value === null) return [];
  const { attachments, expiresAt = Infinity } = decodeValue(entry.value);
  if (expiresAt <= store.now()) return [];
  const parts = await store.kv.getMany(partsOf(attachments).flatMap(partKeys));
  if (parts.every((part) => part.value !== null)) return [...parts, entry];
  const current = await store.kv.get(entry.key);
  if (current.versionstamp !== entry.versionstamp) {
    return withParts(store, current);
  }
  throw new MissingPartsError("a part is missing");
}
