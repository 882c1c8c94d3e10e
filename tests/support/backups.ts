import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import assert from "node:assert/strict";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import {
  BACKUP_SIGNATURE,
  encodeBackup,
  type RawEntry,
  readBackup,
} from "@/lib/server/upkeep/backup_file.ts";
import { type OpenFile, openFile } from "@/lib/server/upkeep/file_range.ts";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import type { Database } from "@/lib/server/store/kv.ts";

const HEADER_BYTES = BACKUP_SIGNATURE.length + 1;
const CHECKSUM_BYTES = 32;

export async function bytesOf(
  chunks: AsyncIterable<Uint8Array>,
): Promise<Buffer> {
  return Buffer.concat(await Array.fromAsync(chunks));
}

/** An open file that holds `bytes`. Use as `await using file = …`. */
export async function backupFile(
  bytes: Uint8Array,
): Promise<OpenFile & AsyncDisposable> {
  const path = await Deno.makeTempFile();
  await Deno.writeFile(path, bytes);
  const file = await openFile(path);
  return {
    ...file,
    async [Symbol.asyncDispose]() {
      await file[Symbol.asyncDispose]();
      await Deno.remove(path);
    },
  };
}

/** What a backup of a sound database holds. */
export async function entriesOf(db: Database): Promise<RawEntry[]> {
  const backup = createBackup(db, { progress() {}, problem: assert.fail });
  await using file = await backupFile(await bytesOf(backup));
  return await Array.fromAsync(readBackup(file));
}

export function backupOf(entries: RawEntry[]): Promise<Buffer> {
  return bytesOf(encodeBackup(ReadableStream.from([entries])));
}

/** Backs an app up, and returns a function that leaves it nothing but that backup. */
export async function snapshotOf(
  { services }: { services: Database },
): Promise<() => Promise<unknown>> {
  const backup = await backupOf(await entriesOf(services));
  return async () => {
    await using file = await backupFile(backup);
    const report = { progress() {}, problem: assert.fail };
    await services.kv.deleteAll([]);
    return await restoreBackup(services, await checkBackup(file), {
      force: true,
      report,
    });
  };
}

/** Changes a backup's gzip stream, and gives it the checksum to match. */
export function forge(
  backup: Buffer,
  change: (gzip: Buffer) => Uint8Array,
): Buffer {
  const forged = Buffer.concat([
    backup.subarray(0, HEADER_BYTES),
    change(backup.subarray(HEADER_BYTES, -CHECKSUM_BYTES)),
  ]);
  return Buffer.concat([forged, createHash("sha256").update(forged).digest()]);
}
