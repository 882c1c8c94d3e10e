/** The two things that Deno and Node each do their own way: KV, and file locks. */
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { type KvHost, MAX_CHECKS } from "./deno_kv.ts";
import { nodeHost } from "./node_host.ts";

const denoHost: KvHost = {
  maxChecks: MAX_CHECKS.deno,
  open: (path) => Deno.openKv(path),

  async tryLock(path, mode) {
    const options = { create: true, read: true, write: true, mode: 0o600 };
    const file = await Deno.open(path, options);
    const isExclusive = mode !== "shared";
    // Deno 2.5 can only wait for a lock, so there it gets a second.
    const isLocked = await (file.tryLock?.(isExclusive) ?? Promise.race([
      file.lock(isExclusive).then(() => true),
      sleep(1000, false, { ref: false }),
    ]));
    if (isLocked) return () => file.close();
    file.close();
  },
};

export const host: KvHost = process.versions.deno ? denoHost : nodeHost;
