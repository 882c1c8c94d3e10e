/** What Node lacks for a Deno KV database: the client, and a lock on a file. */
import { spawnSync } from "node:child_process";
import { closeSync, constants, openSync } from "node:fs";
import process from "node:process";
import { type KvHost, MAX_CHECKS, type NativeKv } from "./deno_kv.ts";

/** Where there is a flag that opens a file and locks it. Node has no name for it. */
const O_EXLOCK: Record<string, number> = { darwin: 0x20, win32: 0x10000000 };

export const nodeHost: KvHost = {
  maxChecks: MAX_CHECKS.denokv,

  async open(path) {
    const { openKv } = await import("@deno/kv").catch(() => {
      throw new Error(
        "on Node it needs the optional package @deno/kv. Install without " +
          "--omit=optional, or use PostgreSQL.",
      );
    });
    const inMemory = path === ":memory:";
    return await openKv(path, { inMemory }) as unknown as NativeKv;
  },

  tryLock(path) {
    const fd = process.platform in O_EXLOCK ? openLocked(path) : flock(path);
    return Promise.resolve(fd === undefined ? fd : () => closeSync(fd));
  },
};

function openLocked(path: string): number | undefined {
  const { O_CREAT, O_WRONLY, O_NONBLOCK } = constants;
  const flags = O_CREAT | O_WRONLY | O_NONBLOCK | O_EXLOCK[process.platform];
  try {
    return openSync(path, flags);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EAGAIN" && code !== "EBUSY") throw error;
  }
}

/** The lock belongs to the open file, so it outlives the command that takes it. */
function flock(path: string): number | undefined {
  const fd = openSync(path, "a");
  const { status, error } = spawnSync("flock", ["-xn", "0"], { stdio: [fd] });
  if (status === 0) return fd;
  closeSync(fd);
  if (error) {
    throw new Error("on Node it needs the flock command (util-linux).");
  }
}
