import type { Atomic } from "./atomic.ts";
import { keyBytes } from "./keys.ts";
import type { Database } from "./kv.ts";
import type { Key, Value } from "./store.ts";
import { expireIn } from "./values.ts";

/** Inside one commit's limits: 800 KB, 80 KB of keys and 1,000 writes. */
const COMMIT = { bytes: 700_000, keyBytes: 70_000, writes: 400 };

/** Fills an empty database, in commits as large as any store takes. */
export class BulkWriter {
  /** What is not committed yet. The caller adds its last writes and commits it. */
  op: Atomic;
  readonly #db: Database;
  #valueBytes = 0;
  #keyBytes = 0;

  constructor(db: Database) {
    this.#db = db;
    this.op = db.kv.atomic();
  }

  async add(key: Key, value: Value, expiresAt?: number): Promise<void> {
    if (typeof value === "bigint") this.op.sum(key, value);
    else {
      const expiry = { at: expiresAt, now: this.#db.now() };
      this.op.set(key, value, { expireIn: expireIn(expiry) });
      this.#valueBytes += value.length;
    }
    this.#keyBytes += keyBytes(key);
    const hasRoom = this.op.writes.length < COMMIT.writes &&
      this.#keyBytes < COMMIT.keyBytes &&
      this.#valueBytes + this.#keyBytes < COMMIT.bytes;
    if (hasRoom) return;
    await this.op.commit();
    this.op = this.#db.kv.atomic();
    this.#valueBytes = this.#keyBytes = 0;
  }
}
