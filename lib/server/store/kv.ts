import { setTimeout as sleep } from "node:timers/promises";
import { DAY_MS } from "@/lib/record/time.ts";
import { storageUnavailable } from "@/lib/server/errors.ts";
import { key } from "./keys.ts";
import { setValue } from "./values.ts";

/** A remote database's client retries for ever, so every call has a deadline. */
const DEADLINE_MS = 5000;
/** A transaction that loses this many races gives up. */
const MAX_ATTEMPTS = 30;
/** Taking turns only saves retries, so no one waits long for theirs. */
const MAX_TURN_WAIT_MS = 1000;
/** Far longer than a client goes on resending through an outage. */
const RECEIPT_MS = DAY_MS;
/** The checks that a commit holds. One is kept back for its receipt. */
export const MAX_CHECKS = { deno: 100 - 1, denokv: 10 - 1 };
const KEYS_PER_READ = 10;
const ENTRIES_PER_PAGE = 200;

/** Thrown inside `Kv.transact`, it has the function run again. */
export class Conflict extends Error {
  override message = "a check keeps failing";
}

/** Commits, or has `Kv.transact` run its function again if a check failed. */
export async function commitOrRetry(op: Deno.AtomicOperation): Promise<void> {
  if (!(await op.commit()).ok) throw new Conflict();
}

function backOff(attempt: number): Promise<void> {
  const ms = Math.random() * Math.min(2 ** attempt, 100);
  return sleep(ms);
}

function withDeadline<T>(promise: Promise<T>, ms: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("no answer in time")), ms);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Calls again while the database is locked, and gives up at the deadline. */
export async function persistently<T>(
  call: () => Promise<T>,
  deadlineMs = DEADLINE_MS,
): Promise<T> {
  const deadline = performance.now() + deadlineMs;
  for (let attempts = 1;; attempts++) {
    try {
      return await withDeadline(call(), deadlineMs);
    } catch (error) {
      const isLocked = /database is locked/.test(String(error));
      if (!isLocked || performance.now() > deadline) throw error;
    }
    await backOff(attempts);
  }
}

/**
 * Deno KV with its faults tamed: a locked database is tried again, one that
 * throws or does not answer gives a 503, and a resent commit counts once.
 */
export class Kv {
  /** Whoever commits in groups sizes them by this. */
  readonly maxChecks: number;
  readonly #kv: Deno.Kv;
  readonly #deadlineMs: number;
  readonly #isRemote: boolean;
  readonly #onClose?: () => void;
  readonly #turns = new Map<string, Promise<unknown>>();

  constructor(
    kv: Deno.Kv,
    options: {
      deadlineMs?: number;
      isRemote?: boolean;
      maxChecks?: number;
      onClose?: () => void;
    } = {},
  ) {
    this.#kv = kv;
    this.maxChecks = options.maxChecks ?? MAX_CHECKS.deno;
    this.#deadlineMs = options.deadlineMs ?? DEADLINE_MS;
    this.#isRemote = options.isRemote ?? false;
    this.#onClose = options.onClose;
  }

  get<T = Uint8Array>(key: Deno.KvKey): Promise<Deno.KvEntryMaybe<T>> {
    return this.#guard(() => this.#kv.get<T>(key));
  }

  /** Reads any number of keys. Each ten of them are one snapshot. */
  async getMany<T = Uint8Array>(
    keys: Deno.KvKey[],
  ): Promise<Deno.KvEntryMaybe<T>[]> {
    const reads = [];
    for (let i = 0; i < keys.length; i += KEYS_PER_READ) {
      const some = keys.slice(i, i + KEYS_PER_READ);
      reads.push(this.#guard(() => this.#kv.getMany<T[]>(some)));
    }
    return (await Promise.all(reads)).flat();
  }

  /** Like `Deno.Kv.list`, a page at a time. Each page is one snapshot. */
  async *pages<T = Uint8Array>(
    selector: Deno.KvListSelector,
    { limit = Infinity, reverse = false, pageSize = ENTRIES_PER_PAGE } = {},
  ): AsyncGenerator<Deno.KvEntry<T>[]> {
    let cursor: string | undefined;
    for (let left = limit; left > 0; left -= pageSize) {
      const size = Math.min(left, pageSize);
      const page = await this.#guard(async () => {
        const list = this.#kv.list<T>(selector, {
          cursor,
          reverse,
          limit: size,
          batchSize: size,
        });
        const entries = await Array.fromAsync(list);
        if (entries.length === size) cursor = list.cursor;
        return entries;
      });
      if (page.length > 0) yield page;
      if (page.length < size) return;
    }
  }

  /** Deletes the keys under `prefix`, in as many commits as it takes. */
  async deleteAll(
    prefix: Deno.KvKey,
    where: (key: Deno.KvKey) => boolean = () => true,
  ): Promise<void> {
    for await (const page of this.pages({ prefix })) {
      const op = this.atomic();
      for (const { key } of page) if (where(key)) op.delete(key);
      await op.commit();
    }
  }

  /** An atomic operation whose `commit` is guarded. */
  atomic(): Deno.AtomicOperation {
    const op = this.#kv.atomic();
    const commit = op.commit.bind(op);
    const guarded = () => this.#guard(commit);
    op.commit = this.#isRemote ? () => this.#commitOnce(op, guarded) : guarded;
    return op;
  }

  /**
   * Runs `attempt` (read, then `commitOrRetry`) until no check fails. Within a
   * process, transactions of the same `name` take turns instead of colliding.
   */
  transact<T>(name: string, attempt: () => Promise<T>): Promise<T> {
    const result = this.#attemptAfter(this.#turns.get(name), attempt);
    const turn = result.catch(() => {}).then(() => {
      if (this.#turns.get(name) === turn) this.#turns.delete(name);
    });
    this.#turns.set(name, turn);
    return result;
  }

  close(): void {
    this.#kv.close();
    this.#onClose?.();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /**
   * A remote database's client resends a commit whose answer it missed. Unchecked,
   * that would apply twice; checked, it would lose a race to itself. So each
   * commit leaves a receipt, which stops its copy and shows that it landed.
   */
  async #commitOnce(
    op: Deno.AtomicOperation,
    commit: Deno.AtomicOperation["commit"],
  ): ReturnType<Deno.AtomicOperation["commit"]> {
    const receipt = key("receipts", crypto.randomUUID());
    const now = Date.now();
    op.check({ key: receipt, versionstamp: null });
    setValue(op, receipt, true, { expiry: { at: now + RECEIPT_MS, now } });
    const result = await commit();
    if (result.ok) return result;
    const { versionstamp } = await this.get(receipt);
    return versionstamp ? { ok: true, versionstamp } : result;
  }

  async #attemptAfter<T>(
    turn: Promise<unknown> | undefined,
    attempt: () => Promise<T>,
  ): Promise<T> {
    if (turn) await withDeadline(turn, MAX_TURN_WAIT_MS).catch(() => {});
    for (let attempts = 1;; attempts++) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof Conflict)) throw error;
        if (attempts === MAX_ATTEMPTS) throw storageUnavailable(error);
      }
      await backOff(attempts);
    }
  }

  async #guard<T>(call: () => Promise<T>): Promise<T> {
    try {
      return await persistently(call, this.#deadlineMs);
    } catch (error) {
      throw storageUnavailable(error);
    }
  }
}
