/**
 * Deno Deploy's database. With none assigned, `Deno.openKv()` may quietly give
 * each instance a store of its own, and every record would vanish with it.
 *
 * @module
 */
import { key } from "./keys.ts";

const ADVICE = "no Deno KV database is assigned to this app. " +
  "Provision one, assign it, and deploy again (see docs/deploying.md).";

export async function openAssigned(): Promise<Deno.Kv> {
  // Newer runtimes refuse by themselves when told to.
  Deno.env.set("DENO_KV_REQUIRES_DISTRIBUTED_DATABASE", "error");
  try {
    const kv = await Deno.openKv();
    await assertShared(kv, await Deno.openKv());
    return kv;
  } catch (error) {
    throw new Error(`${ADVICE} The runtime said: ${(error as Error).message}`);
  }
}

/** Older runtimes fall back to memory, where two connections share nothing. */
export async function assertShared(kv: Deno.Kv, other: Deno.Kv): Promise<void> {
  using _ = other;
  const probe = key("probes", crypto.randomUUID());
  await kv.set(probe, new Uint8Array(), { expireIn: 60_000 });
  const { value } = await other.get(probe);
  await kv.delete(probe);
  if (value === null) throw new Error("the database is only in memory");
}
