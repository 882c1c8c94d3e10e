/** Deno KV as a `Store`: a file, memory, or a KV Connect server. */
import { DAY_MS } from "@/lib/record/time.ts";
import { key } from "./keys.ts";
import type { Commit, Key, KeyRange, Row, Store, Value } from "./store.ts";

/** Deno's own builds take 100 checks in a commit; denokv and `@deno/kv` take 10. */
export const MAX_CHECKS = { deno: 100, denokv: 10 };
const KEYS_PER_READ = 10;
const STAMP_LENGTH = 20;
const [LOWEST_PART, HIGHEST_PART] = [new Uint8Array(), true];

export type NativeKv = Deno.Kv;

/** How a runtime opens Deno KV. */
export interface KvHost {
  maxChecks: number;
  open(path: string): Promise<NativeKv>;
  /** Returns a function that unlocks the file, or undefined if someone else holds the lock. */
  tryLock(path: string, mode?: "shared"): Promise<(() => void) | undefined>;
}

interface Options {
  /**
   * Added to every stamp, so that one read from a file that has since been
   * replaced never passes for a stamp of the new file.
   */
  generation?: number;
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
  readonly #stampSuffix: string;
  #isClosed = false;

  constructor(kv: Deno.Kv, options: Options = {}) {
    this.#kv = kv;
    this.#options = options;
    this.#stampSuffix = options.generation ? `.${options.generation}` : "";
    this.maxChecks = options.maxChecks ?? MAX_CHECKS.deno;
    // Far longer than Deno's client goes on resending through an outage.
    this.resendsForMs = options.isRemote ? DAY_MS : 0;
  }

  async get(keys: Key[]): Promise<Row<Value | null>[]> {
    const reads = [];
    for (let i = 0; i < keys.length; i += KEYS_PER_READ) {
      reads.push(this.#kv.getMany(keys.slice(i, i + KEYS_PER_READ)));
    }
    return (await Promise.all(reads)).flat().map((entry) => this.#toRow(entry));
  }

  async list(
    { prefix, start, end }: KeyRange,
    { limit, reverse }: { limit: number; reverse: boolean },
  ): Promise<Row<Value>[]> {
    // A start and an end stand in for the prefix, which `@deno/kv` mishandles
    // when it is itself a key.
    const selector = {
      start: start ?? [...prefix, LOWEST_PART],
      end: end ?? [...prefix, HIGHEST_PART],
    };
    const options = { limit, reverse, batchSize: limit };
    const rows = [];
    for await (const entry of this.#kv.list(selector, options)) {
      rows.push(this.#toRow(entry));
    }
    return rows as Row<Value>[];
  }

  async commit({ checks, writes }: Commit): Promise<string | null> {
    const op = this.#kv.atomic();
    for (const { key, versionstamp: given } of checks) {
      const versionstamp = given && given.slice(0, STAMP_LENGTH);
      if (given && given !== versionstamp + this.#stampSuffix) return null;
      op.check({ key, versionstamp });
    }
    for (const write of writes) {
      if (write.type === "delete") op.delete(write.key);
      // KV's sums are unsigned and wrap at 2^64, which is how they subtract.
      else if (write.type === "sum") {
        op.sum(write.key, BigInt.asUintN(64, write.amount));
      } else op.set(write.key, write.value, { expireIn: write.expireIn });
    }
    const result = await op.commit();
    return result.ok ? result.versionstamp + this.#stampSuffix : null;
  }

  isNearlyFull(): boolean {
    return false;
  }

  close(): Promise<void> {
    if (!this.#isClosed) {
      this.#isClosed = true;
      this.#kv.close();
      this.#options.onClose?.();
    }
    return Promise.resolve();
  }

  #toRow(entry: Deno.KvEntryMaybe<unknown>): Row<Value | null> {
    const { key, value, versionstamp } = entry;
    return {
      key: key as Key,
      value: toValue(value),
      versionstamp: versionstamp && versionstamp + this.#stampSuffix,
    };
  }
}

function toValue(value: unknown): Value | null {
  // Node's client gives a Buffer, whose `slice` makes no copy.
  if (value instanceof Uint8Array) {
    return new Uint8Array(value.buffer, value.byteOffset, value.length);
  }
  const sum = (value as Deno.KvU64 | null)?.value;
  return typeof sum === "bigint" ? BigInt.asIntN(64, sum) : value as null;
}

/**
 * Deno Deploy's database. With none assigned, `Deno.openKv()` may quietly give
 * each instance a store of its own, and every record would vanish with it.
 */
export async function openAssigned(): Promise<Deno.Kv> {
  // This makes newer runtimes throw, rather than fall back to memory.
  Deno.env.set("DENO_KV_REQUIRES_DISTRIBUTED_DATABASE", "error");
  try {
    const kv = await Deno.openKv();
    await assertShared(kv, await Deno.openKv());
    return kv;
  } catch (error) {
    throw new Error(
      "no Deno KV database is assigned to this app. Provision one, assign it, " +
        `and deploy again (see docs/deploying.md). The runtime said: ${
          (error as Error).message
        }`,
    );
  }
}

/** Older runtimes fall back to memory, where two connections share nothing. */
export async function assertShared(kv: Deno.Kv, other: Deno.Kv): Promise<void> {
  const probe = key("probes", crypto.randomUUID());
  await kv.set(probe, new Uint8Array(), { expireIn: 60_000 });
  const { value } = await other.get(probe);
  await kv.delete(probe);
  other.close();
  if (value === null) throw new Error("the database is only in memory");
}
