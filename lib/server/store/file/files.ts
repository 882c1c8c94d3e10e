/** A database file, and the files that lie beside it. */
import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { host } from "../host.ts";

/** The endings of a database's three files: itself, its log and the log's index. */
const SQLITE_FILES = ["", "-wal", "-shm"];
const CLOSE_WAIT_MS = 2000;

/** Follows links, so that one file has one lock whatever it is called. */
export function realPathOf(path: string): string {
  // Make it absolute first: on Deno, a relative path needs permission to read
  // the working folder.
  const absolute = resolve(path);
  return fs.existsSync(absolute) ? fs.realpathSync(absolute) : absolute;
}

/** Undefined if there is no such file. */
export function sizeOf(path: string): number | undefined {
  return fs.statSync(path, { throwIfNoEntry: false })?.size;
}

/** The system releases this lock when its process dies, so it is never stale. */
export async function lockToWrite(path: string): Promise<() => void> {
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const unlock = await host.tryLock(`${path}.lock`);
  if (unlock) return unlock;
  throw new Error(
    "another Firewriter process is using it. Stop that one first.",
  );
}

/** Readers share this lock. It keeps the file from being replaced under them. */
export async function lockToRead(path: string): Promise<() => void> {
  for (;; await sleep(50)) {
    const unlock = await host.tryLock(`${path}.readers`, "shared");
    if (unlock) return unlock;
  }
}

/** Keeps readers out while the file is replaced. */
export async function lockToReplace(path: string): Promise<() => void> {
  const unlock = await host.tryLock(`${path}.readers`);
  if (unlock) return unlock;
  throw beingRead();
}

function beingRead(): Error {
  return new Error("another process is reading it. Let that one finish first.");
}

/**
 * Makes the file if it is missing, and closes it to other users. SQLite would
 * make it readable by all, and gives its log the same mode.
 */
export function makePrivate(path: string): void {
  if (!fs.existsSync(path)) fs.writeFileSync(path, "", { mode: 0o600 });
  for (const end of SQLITE_FILES) {
    const stats = fs.statSync(path + end, { throwIfNoEntry: false });
    if (stats && stats.mode & 0o007) fs.chmodSync(path + end, 0o600);
  }
}

export function removeDatabase(path: string): void {
  for (const end of SQLITE_FILES) fs.rmSync(path + end, { force: true });
}

export function renameDatabase(from: string, to: string): void {
  for (const end of SQLITE_FILES) {
    if (fs.existsSync(from + end)) fs.renameSync(from + end, to + end);
  }
  syncFolder(dirname(to));
}

/** Makes a rename in `folder` survive a power cut. */
export function syncFolder(folder: string): void {
  try {
    const fd = fs.openSync(folder, "r");
    try {
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
  } catch {
    // Windows and some network disks cannot do this to a folder.
  }
}

/** Waits until the file stands alone: SQLite removes its log as the last user leaves. */
export async function untilClosed(path: string): Promise<void> {
  const giveUpAt = performance.now() + CLOSE_WAIT_MS;
  while (fs.existsSync(`${path}-wal`)) {
    if (performance.now() > giveUpAt) throw beingRead();
    await sleep(2);
  }
}
