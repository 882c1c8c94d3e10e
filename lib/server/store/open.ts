import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openAssigned } from "./assigned.ts";
import { DenoKvStore, MAX_CHECKS } from "./deno_kv.ts";
import { Kv, persistently } from "./kv.ts";

/** The database cannot be opened. The message says why, for the owner. */
export class OpenError extends Error {
  override name = "OpenError";
}

export function isFilePath(path: string | undefined): path is string {
  return path !== undefined && path !== ":memory:" && !path.includes("://");
}

/**
 * Opens `KV_PATH`. Two processes that write to one file starve each other, so
 * whoever opens it to `write` owns it until `close`; anyone may `read` beside them.
 */
export async function openKv(
  path: string | undefined,
  access: "read" | "write" = "write",
): Promise<Kv> {
  let lock: Deno.FsFile | undefined;
  try {
    if (isFilePath(path)) {
      if (access === "write") lock = await lockDatabase(path);
      // Opening would create an empty database, and hide a wrong path.
      else await Deno.stat(path);
    }
    const kv = path === undefined
      ? await openAssigned()
      : await persistently(() => Deno.openKv(path));
    const isRemote = path?.includes("://") ?? true;
    return new Kv(
      new DenoKvStore(kv, {
        isRemote,
        maxChecks: maxChecksOf(path),
        onClose: () => lock?.close(),
      }),
    );
  } catch (error) {
    lock?.close();
    const name = isFilePath(path) ? `The database ${path}` : "The database";
    throw new OpenError(
      `${name} (KV_PATH) cannot be opened: ${(error as Error).message}`,
    );
  }
}

/** Any KV Connect server but Deno's own is taken for a denokv. */
export function maxChecksOf(path = ""): number {
  const isDenokv = path.includes("://") &&
    new URL(path).hostname !== "api.deno.com";
  return isDenokv ? MAX_CHECKS.denokv : MAX_CHECKS.deno;
}

/** The system releases this lock when its process dies, so it is never stale. */
async function lockDatabase(path: string): Promise<Deno.FsFile> {
  await Deno.mkdir(dirname(path), { recursive: true, mode: 0o700 });
  // Resolved first, since a relative path needs leave to read the working folder.
  const realPath = await Deno.realPath(resolve(path)).catch(() => path);
  const file = await Deno.open(`${realPath}.lock`, {
    create: true,
    write: true,
  });
  if (await tryLock(file)) return file;
  file.close();
  throw new Error(
    "another Firewriter process is using it. Stop that one first.",
  );
}

/** Deno 2.5 can only wait for a lock, so there it gets a second. */
function tryLock(file: Deno.FsFile): Promise<boolean> {
  return file.tryLock?.(true) ?? Promise.race([
    file.lock(true).then(() => true),
    sleep(1000, false, { ref: false }),
  ]);
}
