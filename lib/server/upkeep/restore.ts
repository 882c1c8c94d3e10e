import { addCounts } from "../counters.ts";
import { FAMILIES, isFamily, key } from "../kv/keys.ts";
import type { Kv } from "../kv/kv.ts";
import {
  decodeValue,
  encodeValue,
  expireIn,
  type Pair,
  readValue,
  setValue,
} from "../kv/values.ts";
import type { Store } from "../services.ts";
import {
  type RawEntry,
  readBackup,
  RestoreError,
  verifyBackup,
} from "./backup_file.ts";
import { Deriver } from "./derive.ts";
import { describeFault, type Report } from "./report.ts";

/** A backup that has been read to its end and can be restored. */
export interface CheckedBackup {
  file: Deno.FsFile;
  checksum: string;
  entries: number;
}

/** Inside one commit's limits: 800 KB, and 80 KB of keys under 200 bytes each. */
const COMMIT = { bytes: 700_000, entries: 400 };
const RESTORING = key("restoring");

export async function checkBackup(file: Deno.FsFile): Promise<CheckedBackup> {
  const checksum = await verifyBackup(file);
  let entries = 0;
  for await (const { key: [family] } of readBackup(file)) {
    if (!isFamily(family)) {
      throw new RestoreError(
        `The backup holds "${
          String(family)
        }", which only a later version knows.`,
      );
    }
    entries++;
  }
  return { file, checksum, entries };
}

/** The checksum of the backup that was being restored, if that was cut off. */
export async function unfinishedRestore(store: Store): Promise<string | null> {
  return (await readValue<string>(store, RESTORING)).value;
}

/**
 * Makes the database hold the backup and nothing else. A note stays in it until
 * the end: it keeps the server off, and lets the same restore start over.
 */
export async function restoreBackup(
  store: Store,
  { file, checksum }: CheckedBackup,
  { force, report }: { force: boolean; report: Report },
): Promise<void> {
  const { kv } = store;
  const isRetry = await unfinishedRestore(store) === checksum;
  if (!force && !isRetry && !await isEmpty(kv)) {
    throw new RestoreError(
      "The database is not empty. With --force, all that it holds is erased first.",
    );
  }
  await setValue(kv.atomic(), RESTORING, checksum).commit();
  await kv.deleteAll([], ([family]) => family !== RESTORING[0]);

  const deriver = new Deriver({ withJobs: true });
  let op = kv.atomic();
  let [bytes, entries] = [0, 0];
  for await (const entry of withDerived(file, deriver, report)) {
    const expiry = { at: entry.expiresAt, now: store.now() };
    op.set(entry.key, entry.value, { expireIn: expireIn(expiry) });
    bytes += entry.value.length + 200;
    if (++entries < COMMIT.entries && bytes < COMMIT.bytes) continue;
    await op.commit();
    [op, bytes, entries] = [kv.atomic(), 0, 0];
  }
  op.delete(RESTORING);
  addCounts(op, deriver.counts);
  await op.commit();
}

/** A server that has merely run leaves keys too, but none worth keeping. */
async function isEmpty(kv: Kv): Promise<boolean> {
  const isPrecious = ({ key: [family] }: Deno.KvEntry<unknown>): boolean =>
    !isFamily(family) || FAMILIES[family].role === "data";
  for await (const page of kv.pages({ prefix: [] })) {
    if (page.some(isPrecious)) return false;
  }
  return true;
}

async function* withDerived(
  file: Deno.FsFile,
  deriver: Deriver,
  report: Report,
): AsyncGenerator<RawEntry & { expiresAt?: number }> {
  const encode = ([key, value]: Pair): RawEntry => ({
    key,
    value: encodeValue({ value, attachments: {} }),
  });
  for await (const entry of readBackup(file)) {
    try {
      const stored = decodeValue(entry.value);
      yield* deriver.add(entry.key, stored).map(encode);
      yield { ...entry, expiresAt: stored.expiresAt };
    } catch (error) {
      report.problem(describeFault(entry.key, error));
      yield entry;
    }
    report.progress();
  }
  yield* deriver.finish().map(encode);
}
