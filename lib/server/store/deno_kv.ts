/** Deno KV as a `Store`: a file, memory, or a KV Connect server. */
import { DAY_MS } from "@/lib/record/time.ts";
import type { Commit, Key, KeyRange, Row, Store, Value } from "./store.ts";

/** Deno's own builds take 100 checks in a commit; denokv and `@deno/kv` take 10. */
export const MAX_CHECKS = { deno: 100, denokv: 10 };
const KEYS_PER_READ = 10;

interface Options {
  isRemote?: boolean;
  maxChecks?: number;
  onClose?: () => void;
}

export class DenoKvStore implements Store {
  readonly kind = "deno-kv";
  readonly maxChecks: number;
  readonly resendsForMs: number;
  readonly #kv: Deno.Kv;
  readonly #options: Options;

  constructor(kv: Deno.Kv, options: Options = {}) {
    this.#kv = kv;
    this.#options = options;
    this.maxChecks = options.maxChecks ?? MAX_CHECKS.deno;
    // Far longer than Deno's client goes on resending through an outage.
    this.resendsForMs = options.isRemote ? DAY_MS : 0;
  }

  async get(keys: Key[]): Promise<Row<Value | null>[]> {
    const reads = [];
    for (let i = 0; i < keys.length; i += KEYS_PER_READ) {
      reads.push(this.#kv.getMany(keys.slice(i, i + KEYS_PER_READ)));
    }
    return (await Promise.all(reads)).flat().map(toRow);
  }

  async list(
    { prefix, start, end }: KeyRange,
    { limit, reverse }: { limit: number; reverse: boolean },
  ): Promise<Row<Value>[]> {
    // KV takes a prefix with one bound, or two bounds alone.
    const selector = start && end
      ? { start, end }
      : { prefix, ...start && { start }, ...end && { end } };
    const options = { limit, reverse, batchSize: limit };
    const entries = await Array.fromAsync(this.#kv.list(selector, options));
    return entries.map(toRow) as Row<Value>[];
  }

  async commit({ checks, writes }: Commit): Promise<string | null> {
    const op = this.#kv.atomic();
    for (const { key, versionstamp } of checks) op.check({ key, versionstamp });
    for (const write of writes) {
      if (write.type === "delete") op.delete(write.key);
      // KV's sums are unsigned and wrap at 2^64, which is how they subtract.
      else if (write.type === "sum") {
        op.sum(write.key, BigInt.asUintN(64, write.amount));
      } else op.set(write.key, write.value, { expireIn: write.expireIn });
    }
    const result = await op.commit();
    return result.ok ? result.versionstamp : null;
  }

  isNearlyFull(): boolean {
    return false;
  }

  close(): Promise<void> {
    this.#kv.close();
    this.#options.onClose?.();
    return Promise.resolve();
  }
}

function toRow(
  { key, value, versionstamp }: Deno.KvEntryMaybe<unknown>,
): Row<Value | null> {
  const sum = (value as Deno.KvU64 | null)?.value;
  return {
    key: key as Key,
    value: typeof sum === "bigint"
      ? BigInt.asIntN(64, sum)
      : value as Uint8Array | null,
    versionstamp,
  };
}
