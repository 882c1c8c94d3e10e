import { addCounts } from "../counters.ts";
import { migrate } from "../migrations/mod.ts";
import { BulkWriter } from "../store/bulk_writer.ts";
import { FAMILIES, isFamily, key } from "../store/keys.ts";
import type { Database, Kv } from "../store/kv.ts";
import { OpenError } from "../store/open.ts";
import type { Row } from "../store/store.ts";
import { decodeValue, encodeValue } from "../store/value_format.ts";
import { type Pair, readValue, setValue } from "../store/values.ts";
import {
  damaged,
  type RawEntry,
  readBackup,
  RestoreError,
  verifyBackup,
} from "./backup_file.ts";
import { Deriver } from "./derive.ts";
import type { OpenFile } from "./file_range.ts";
import { describeFault, type Report } from "./report.ts";

/** A backup that has been read to its end and can be restored. */
interface CheckedBackup {
  file: OpenFile;
  checksum: string;
  entries: number;
}

const RESTORING = key("restoring");

export async function checkBackup(file: OpenFile): Promise<CheckedBackup> {
  const checksum = await verifyBackup(file);
  let entries = 0;
  for await (const { key: [family] } of readBackup(file)) {
    if (!isFamily(family)) {
      const name = String(family).slice(0, 60);
      throw new RestoreError(
        `The backup holds "${name}", which only a later version knows.`,
      );
    }
    const { role } = FAMILIES[family];
    if (role !== "data" && role !== "attachment") {
      throw damaged(`it holds "${family}", which is never backed up`);
    }
    entries++;
  }
  return { file, checksum, entries };
}

/** The checksum of the backup that was being restored, if that was cut off. */
export async function unfinishedRestore(db: Database): Promise<string | null> {
  return (await readValue<string>(db, RESTORING)).value;
}

/** Nothing else may use such a database: the next try would undo its work. */
export async function refuseHalfRestored(db: Database): Promise<void> {
  if (!await unfinishedRestore(db)) return;
  throw new OpenError(
    "A restore into this database was cut off. Run it again.",
  );
}

/**
 * Makes the database hold the backup and nothing else. A note stays in it until
 * the end: it keeps the server off, and lets the same restore start over.
 */
export async function restoreBackup(
  db: Database,
  { file, checksum }: CheckedBackup,
  { force, report }: { force: boolean; report: Report },
): Promise<void> {
  const { kv } = db;
  const isRetry = await unfinishedRestore(db) === checksum;
  if (!force && !isRetry && !await isEmpty(kv)) {
    throw new RestoreError(
      "The database is not empty. With --force, all that it holds is erased first.",
    );
  }
  await setValue(kv.atomic(), RESTORING, checksum).commit();
  await kv.deleteAll([], ([family]) => family !== RESTORING[0]);

  const deriver = new Deriver({ withJobs: true });
  const writer = new BulkWriter(db);
  for await (const entry of withDerived(file, deriver, report)) {
    await writer.add(entry.key, entry.value, entry.expiresAt);
  }
  const { op } = writer;
  addCounts(op, deriver.counts);
  await op.commit();
  await migrate(db);
  await kv.atomic().delete(RESTORING).commit();
}

/** A server that has merely run leaves keys too, but none worth keeping. */
async function isEmpty(kv: Kv): Promise<boolean> {
  const isPrecious = ({ key: [family] }: Row): boolean =>
    !isFamily(family) || FAMILIES[family].role === "data" && family !== "site";
  for await (const page of kv.pages({ prefix: [] })) {
    if (page.some(isPrecious)) return false;
  }
  return true;
}

async function* withDerived(
  file: OpenFile,
  deriver: Deriver,
  report: Report,
): AsyncGenerator<RawEntry & { expiresAt?: number }> {
  const encode = ([key, value]: Pair): RawEntry[] => {
    try {
      return [{ key, value: encodeValue({ value, attachments: {} }) }];
    } catch (error) {
      report.problem(describeFault(key, error));
      return [];
    }
  };
  for await (const entry of readBackup(file)) {
    try {
      const stored = decodeValue(entry.value);
      yield* deriver.add(entry.key, stored).flatMap(encode);
      yield { ...entry, expiresAt: stored.expiresAt };
    } catch (error) {
      report.problem(describeFault(entry.key, error));
      yield entry;
    }
    report.progress();
  }
  yield* deriver.finish().flatMap(encode);
}
