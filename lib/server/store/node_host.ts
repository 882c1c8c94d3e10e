/** What Node lacks for a Deno KV database: the client, and a lock on a file. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, constants, openSync } from "node:fs";
import process from "node:process";
import { type KvHost, MAX_CHECKS, type NativeKv } from "./deno_kv.ts";

/** The systems that have flags to lock a file as it is opened. Node does not name them. */
const LOCK_FLAGS: Record<string, { exclusive: number; shared: number }> = {
  darwin: { exclusive: 0x20, shared: 0x10 },
  win32: { exclusive: 0x10000000, shared: 0 },
};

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

  async tryLock(path, mode) {
    const flags = LOCK_FLAGS[process.platform];
    const fd = flags
      ? openLocked(path, flags[mode ?? "exclusive"])
      : await flock(path, mode === "shared" ? "-sn" : "-xn");
    return fd === undefined ? fd : () => closeSync(fd);
  },
};

function openLocked(path: string, lockFlag: number): number | undefined {
  const { O_CREAT, O_WRONLY, O_NONBLOCK } = constants;
  try {
    return openSync(path, O_CREAT | O_WRONLY | O_NONBLOCK | lockFlag, 0o600);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EAGAIN" && code !== "EBUSY") throw error;
  }
}

/** The lock belongs to the open file, so it outlives the command that takes it. */
async function flock(path: string, flags: string): Promise<number | undefined> {
  const fd = openSync(path, "a+", 0o600);
  const command = spawn("flock", [flags, "0"], { stdio: [fd] });
  const [status] = await once(command, "exit").catch(() => []);
  if (status === 0) return fd;
  closeSync(fd);
  if (status === undefined) {
    throw new Error("on Node it needs the flock command (util-linux).");
  }
}
