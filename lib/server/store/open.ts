import { mkdirSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { describeError } from "@/lib/server/log.ts";
import { isFilePath, isPostgresUrl } from "./address.ts";
import {
  denoHost,
  DenoKvStore,
  type KvHost,
  MAX_CHECKS,
  openAssigned,
} from "./deno_kv.ts";
import { Disk } from "./file/disk.ts";
import { Kv, persistently } from "./kv.ts";
import { nodeHost } from "./node_kv.ts";
import type { Store } from "./store.ts";

const host: KvHost = process.versions.deno ? denoHost : nodeHost;

/** The database cannot be opened. The message says why, for the owner. */
export class OpenError extends Error {
  override name = "OpenError";

  static about(path: string | undefined, cause: unknown): OpenError {
    const name = isFilePath(path) ? `The database ${path}` : "The database";
    // A host name with several addresses fails with one error for each.
    const first = cause instanceof AggregateError ? cause.errors[0] : cause;
    return new OpenError(
      `${name} (KV_PATH) cannot be opened: ${describeError(first)}`,
    );
  }
}

/**
 * Opens `KV_PATH`. Two processes that write to one file starve each other, so
 * whoever opens it to `write` owns it until `close`; anyone may `read` beside them.
 */
export async function openKv(
  path: string | undefined,
  access: "read" | "write" = "write",
): Promise<Kv> {
  try {
    return new Kv(await openStore(path, access));
  } catch (error) {
    throw OpenError.about(path, error);
  }
}

async function openStore(
  path: string | undefined,
  access: "read" | "write",
): Promise<Store> {
  if (path === undefined) {
    return new DenoKvStore(await openAssigned(), { isRemote: true });
  }
  if (isPostgresUrl(path)) {
    const { PostgresStore } = await import("./postgres/store.ts");
    return PostgresStore.open(path, access);
  }
  if (!isFilePath(path)) return openDenoKv(path);
  if (access === "read") {
    statSync(path); // Opening would create an empty database, and hide a wrong path.
    return openDenoKv(path);
  }
  const { realPath, unlock } = await lockFile(path);
  try {
    return await openDenoKv(path, {
      disk: new Disk(realPath),
      onClose: unlock,
    });
  } catch (error) {
    unlock();
    throw error;
  }
}

/** Takes no lock. */
export async function openDenoKv(
  path: string,
  options: { disk?: Disk; onClose?: () => void } = {},
): Promise<Store> {
  return new DenoKvStore(await persistently(() => host.open(path)), {
    isRemote: path.includes("://"),
    maxChecks: maxChecksOf(path),
    ...options,
  });
}

/** Any KV Connect server but Deno's own is taken for a denokv. */
export function maxChecksOf(path: string): number {
  const isDenokv = path.includes("://") &&
    new URL(path).hostname !== "api.deno.com";
  return isDenokv ? MAX_CHECKS.denokv : host.maxChecks;
}

/** The system releases this lock when its process dies, so it is never stale. */
export async function lockFile(
  path: string,
): Promise<{ realPath: string; unlock(): void }> {
  // Resolved first, since a relative path needs leave to read the working folder.
  let realPath = resolve(path);
  mkdirSync(dirname(realPath), { recursive: true, mode: 0o700 });
  try {
    realPath = realpathSync(realPath);
  } catch {
    // It does not exist yet.
  }
  const unlock = await host.tryLock(`${realPath}.lock`);
  if (unlock) return { realPath, unlock };
  throw new Error(
    "another Firewriter process is using it. Stop that one first.",
  );
}
