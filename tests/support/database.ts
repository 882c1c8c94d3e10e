import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import process from "node:process";
import { type Database, Kv } from "@/lib/server/store/kv.ts";
import type { Key, Row, Store, Value } from "@/lib/server/store/store.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { examineDatabase } from "@/lib/server/upkeep/doctor.ts";

export async function allEntries(kv: Kv): Promise<Row<Value>[]> {
  return (await Array.fromAsync(kv.pages<Value>({ prefix: [] }))).flat();
}

/** Puts entries back, into a database that has none of them. */
export async function putEntries(
  kv: Kv,
  entries: { key: Key; value: Value }[],
): Promise<void> {
  for (const { key, value } of entries) {
    const op = kv.atomic();
    if (typeof value === "bigint") op.sum(key, value);
    else op.set(key, value);
    await op.commit();
  }
}

/** A `KV_PATH` for the store under test: `otherwise`, unless that is PostgreSQL. */
export async function emptyDatabase(otherwise = ":memory:"): Promise<string> {
  const url = process.env.TEST_POSTGRES_URL;
  if (!url) return otherwise;
  return (await import("./postgres.ts")).emptySchema(url);
}

/** An empty store of its own, of the kind under test. */
export async function emptyStore(): Promise<Store> {
  return (await openKv(await emptyDatabase())).store;
}

/**
 * The round trips that `work` makes, such as `["get users", "commit records"]`:
 * each call to the store, with the family of its first key. Reads that are
 * started together are one trip.
 */
export async function tripsOf(
  { store }: Kv,
  work: () => Promise<unknown>,
): Promise<string[]> {
  const { get, list, commit } = store;
  const trips: string[] = [];
  let isGathering = false;
  const read = <T>(name: string, answer: Promise<T>): Promise<T> => {
    trips.push(isGathering ? `${trips.pop()} + ${name}` : name);
    isGathering = true;
    return answer.finally(() => isGathering = false);
  };
  store.get = (keys) => read(`get ${keys[0][0]}`, get.call(store, keys));
  store.list = (range, options) =>
    read(`list ${range.prefix[0]}`, list.call(store, range, options));
  store.commit = (op) => {
    isGathering = false;
    trips.push(`commit ${op.writes[0]?.key[0]}`);
    return commit.call(store, op);
  };
  await work().finally(() => Object.assign(store, { get, list, commit }));
  return trips;
}

export async function keysIn(kv: Kv, family: string): Promise<Key[]> {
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

export async function assertHealthy(db: Database): Promise<void> {
  assert.deepEqual((await examineDatabase(db, () => {})).problems, []);
}

type Fault = (call: "read" | "commit") => void | Promise<void>;

/** A real database that first asks `faults.before`, which may throw or hang. */
export async function faultyKv(
  deadlineMs?: number,
): Promise<{ kv: Kv; faults: { before?: Fault } }> {
  const real = await emptyStore();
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
  intercept(real, "commit", "commit");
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

/** Flips one bit of a stored value. `bit` wraps around its length. */
export async function flipBit(kv: Kv, key: Key, bit: number): Promise<void> {
  const row = await kv.get(key);
  const bytes = row.value!.slice();
  bytes[(bit >> 3) % bytes.length] ^= 1 << bit % 8;
  await kv.atomic().check(row).set(key, bytes).commit();
}
