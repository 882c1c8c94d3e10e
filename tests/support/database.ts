import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Kv } from "@/lib/server/store/kv.ts";
import type { Store } from "@/lib/server/services.ts";
import { examineDatabase } from "@/lib/server/upkeep/doctor.ts";

export async function allEntries(kv: Kv): Promise<Deno.KvEntry<unknown>[]> {
  return (await Array.fromAsync(kv.pages({ prefix: [] }))).flat();
}

export async function keysIn(kv: Kv, family: string): Promise<Deno.KvKey[]> {
  const keys = (await allEntries(kv)).map(({ key }) => key);
  return keys.filter(([first]) => first === family);
}

/** Every key and value as text, for looking for what must not be there. */
export async function dump(kv: Kv): Promise<string> {
  return (await allEntries(kv)).map(({ key, value }) =>
    `${key.join("/")} ${
      value instanceof Uint8Array ? Buffer.from(value) : value
    }`
  ).join("\n");
}

export async function assertHealthy(store: Store): Promise<void> {
  assert.deepEqual((await examineDatabase(store, () => {})).problems, []);
}

type Fault = (call: "read" | "commit") => void | Promise<void>;

/** A real database in memory that first asks `faults.before`, which may throw or hang. */
export async function faultyKv(
  deadlineMs?: number,
): Promise<{ kv: Kv; faults: { before?: Fault } }> {
  const real = await Deno.openKv(":memory:");
  const faults: { before?: Fault } = {};
  const intercept = (
    target: object,
    method: string,
    call: "read" | "commit",
  ) => {
    const original = Reflect.get(target, method).bind(target);
    Reflect.set(target, method, async (...args: unknown[]) => {
      await faults.before?.(call);
      return original(...args);
    });
  };
  intercept(real, "get", "read");
  intercept(real, "getMany", "read");
  const atomic = real.atomic.bind(real);
  real.atomic = () => {
    const op = atomic();
    intercept(op, "commit", "commit");
    return op;
  };
  return { kv: new Kv(real, { deadlineMs }), faults };
}

/** A fault that lets `count` commits through and fails all that follow. */
export function failAfterCommits(count: number): Fault {
  return (call) => {
    if (call === "commit" && count-- <= 0) {
      throw new TypeError("database or disk is full");
    }
  };
}
