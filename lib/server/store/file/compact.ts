/**
 * SQLite leaves what was deleted in its file's free pages and in its log. So the
 * rows that are alive go into a new file, which takes the old one's place.
 *
 * @module
 */
import {
  chmodSync,
  chownSync,
  closeSync,
  existsSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { BulkWriter } from "../bulk_writer.ts";
import { Kv } from "../kv.ts";
import { lockFile, openDenoKv } from "../open.ts";
import type { Value } from "../store.ts";
import { decodeValue } from "../value_format.ts";

const CLOSE_WAIT_MS = 5000;

/** Cut off at any point, it leaves the old file or the new one, whole. */
export async function compactFile(
  path: string,
  progress: () => void,
): Promise<{ before: number; after: number }> {
  const { mode, uid, gid } = statSync(path);
  const { realPath, unlock } = await lockFile(path);
  const copy = `${realPath}.compacting`;
  const discardCopy = (): void => {
    for (const end of ["", "-wal", "-shm"]) rmSync(copy + end, { force: true });
  };
  try {
    discardCopy();
    closeSync(openSync(copy, "w", 0o600));
    await withFile(
      realPath,
      (from) => withFile(copy, (to) => copyRows(from, to, progress)),
    );
    const [before, after] = [realPath, copy].map((file) => statSync(file).size);
    chmodSync(copy, mode);
    chownSync(copy, uid, gid);
    renameSync(copy, realPath);
    return { before, after };
  } finally {
    discardCopy();
    unlock();
  }
}

/** Returns once the file stands alone: SQLite removes its log as the last user leaves. */
async function withFile(
  path: string,
  work: (kv: Kv) => Promise<void>,
): Promise<void> {
  const kv = new Kv(await openDenoKv(path));
  await work(kv).finally(() => kv.close());
  const giveUpAt = performance.now() + CLOSE_WAIT_MS;
  while (existsSync(`${path}-wal`)) {
    if (performance.now() > giveUpAt) {
      throw new Error(
        "another process is reading it. Let that one finish first.",
      );
    }
    await sleep(10);
  }
}

async function copyRows(from: Kv, to: Kv, progress: () => void): Promise<void> {
  const writer = new BulkWriter({ kv: to, now: Date.now });
  for await (const page of from.pages<Value>({ prefix: [] })) {
    for (const { key, value } of page) {
      const expiresAt = expiryOf(value);
      if (Date.now() < (expiresAt ?? Infinity)) {
        await writer.add(key, value, expiresAt);
      }
      progress();
    }
  }
  await writer.op.commit();
}

function expiryOf(value: Value): number | undefined {
  try {
    return typeof value === "bigint" ? undefined : decodeValue(value).expiresAt;
  } catch {
    // A damaged value is copied as it is, for `doctor` to name.
  }
}
