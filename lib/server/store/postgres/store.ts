/** PostgreSQL as a `Store`. */
import { Buffer } from "node:buffer";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Pool } from "pg";
import { HOUR_MS, MINUTE_MS } from "@/lib/record/time.ts";
import type {
  Access,
  Commit,
  Key,
  KeyRange,
  Row,
  Store,
  Value,
} from "../store.ts";
import { ask, connect } from "./connect.ts";
import { packKey, packRange, unpackKey } from "./key_bytes.ts";
import { Presence } from "./presence.ts";
import { Reserve } from "./reserve.ts";
import { prepareSchema } from "./schema.ts";

const EXPIRY_INTERVAL_MS = 5 * MINUTE_MS;
const EXPIRED_PER_DELETE = 2000;

/** As `firewriter_read` gives it, with its bytes in base64, which is shorter than hex. */
type Found = [
  slot: number,
  key: string | null,
  value: string | null,
  sum: string | null,
  version: string,
];

/** The reads that were asked for in one turn of the event loop. */
interface Reads {
  keys: Buffer[];
  ranges: { bounds: [Buffer, Buffer]; limit: number; reverse: boolean }[];
  answer: Promise<Map<number, Found[]>>;
}

export class PostgresStore implements Store {
  readonly kind = "postgres";
  readonly maxChecks = 1000;
  /** A commit is resent for only a few seconds, but the first try may arrive far later. */
  readonly resendsForMs = HOUR_MS;
  readonly #pool: Pool;
  readonly #presence?: Presence;
  readonly #reserve: Reserve;
  #reads?: Reads;
  #nextExpiryAt: number;

  private constructor(pool: Pool, access: Access) {
    this.#pool = pool;
    this.#reserve = new Reserve(pool);
    this.#nextExpiryAt = access === "read" ? Infinity : 0;
    if (access === "read") return;
    this.#presence = new Presence(pool, { isAlone: access === "alone" });
  }

  static async open(
    url: string,
    access: Access,
  ): Promise<PostgresStore> {
    const pool = await connect(url);
    const store = new PostgresStore(pool, access);
    try {
      await prepareSchema(pool, access);
      await store.#presence?.hold();
    } catch (error) {
      await store.close();
      throw error;
    }
    return store;
  }

  async get(keys: Key[]): Promise<Row<Value | null>[]> {
    const packed = keys.map(packKey);
    const reads = this.#gatherReads();
    const firstSlot = reads.keys.length + 1;
    for (const key of packed) reads.keys.push(key);
    const found = await reads.answer;
    return keys.map((key, i) => {
      const row = found.get(firstSlot + i)?.[0];
      return row ? toRow(key, row) : { key, value: null, versionstamp: null };
    });
  }

  async list(
    range: KeyRange,
    options: { limit: number; reverse: boolean },
  ): Promise<Row<Value>[]> {
    const reads = this.#gatherReads();
    const place = reads.ranges.push({ bounds: packRange(range), ...options });
    const rows = (await reads.answer).get(reads.keys.length + place) ?? [];
    return rows.map((row) =>
      toRow(unpackKey(Buffer.from(row[1]!, "base64")), row)
    );
  }

  async commit(commit: Commit): Promise<string | null> {
    await this.#presence?.hold();
    const [[stamp]] = await this.#reserve.cover(() =>
      ask<[string | null]>(
        this.#pool,
        "select firewriter_commit($1, $2, $3, $4, $5, $6, $7, $8)",
        commitArguments(commit),
      )
    );
    return stamp;
  }

  isNearlyFull(): boolean {
    return this.#reserve.isSpent();
  }

  /** This takes no lock. It frees the room of dead rows, but does not write over them. */
  async clearDeleted(): Promise<void> {
    await deleteExpired(this.#pool);
    await this.#pool.query("vacuum (truncate false) firewriter");
  }

  async close(): Promise<void> {
    await this.#presence?.release();
    if (!this.#pool.ending) await this.#pool.end();
  }

  #gatherReads(): Reads {
    return this.#reads ??= {
      keys: [],
      ranges: [],
      answer: nextTurn().then(() => this.#sendReads()),
    };
  }

  async #sendReads(): Reads["answer"] {
    const { keys, ranges } = this.#reads!;
    this.#reads = undefined;
    const rows = await ask<Found>(
      this.#pool,
      `select slot, encode(key, 'base64'), encode(value, 'base64'), sum, version
       from firewriter_read($1, $2, $3, $4, $5)`,
      [
        keys,
        ranges.map(({ bounds }) => bounds[0]),
        ranges.map(({ bounds }) => bounds[1]),
        ranges.map(({ limit }) => limit),
        ranges.map(({ reverse }) => reverse),
      ],
    );
    // The lock may have been lost with its connection, so each read takes it again.
    this.#presence?.hold().catch(() => {});
    if (performance.now() >= this.#nextExpiryAt) {
      this.#nextExpiryAt = performance.now() + EXPIRY_INTERVAL_MS;
      // Expired rows already read as absent, so a failure here can wait for the next try.
      deleteExpired(this.#pool).catch(() => {});
      this.#reserve.keep();
    }
    return Map.groupBy(rows, ([slot]) => slot);
  }
}

export async function deleteExpired(pool: Pool): Promise<void> {
  let deleted;
  do {
    deleted = await ask(
      pool,
      `delete from firewriter where key = any (array(
         select key from firewriter where expires_at < now()
         limit ${EXPIRED_PER_DELETE} for update skip locked
       )) returning true`,
    );
  } while (deleted.length === EXPIRED_PER_DELETE);
}

function toRow(key: Key, [, , base64, sum, versionstamp]: Found): Row<Value> {
  if (base64 === null) return { key, value: BigInt(sum!), versionstamp };
  const { buffer, byteOffset, length } = Buffer.from(base64, "base64");
  const value = new Uint8Array(buffer, byteOffset, length);
  return { key, value, versionstamp };
}

/** `firewriter_commit` deletes, then sets, then sums, and does each once for a key. */
function commitArguments({ checks, writes }: Commit): unknown[] {
  const deleted: Buffer[] = [];
  const sets = new Map<string, [Buffer, Uint8Array, number | undefined]>();
  const sums = new Map<string, [Buffer, bigint]>();
  for (const write of writes) {
    const key = packKey(write.key);
    const id = key.toString("latin1");
    if (write.type === "sum") {
      sums.set(id, [key, (sums.get(id)?.[1] ?? 0n) + write.amount]);
      continue;
    }
    sets.delete(id);
    sums.delete(id);
    if (write.type === "delete") deleted.push(key);
    else sets.set(id, [key, write.value, write.expireIn]);
  }
  const column = (rows: Map<string, unknown[]>, i: number): unknown[] =>
    Array.from(rows.values(), (row) => row[i]);
  return [
    checks.map(({ key }) => packKey(key)),
    checks.map(({ versionstamp }) => versionstamp),
    deleted,
    ...[0, 1, 2].map((i) => column(sets, i)),
    ...[0, 1].map((i) => column(sums, i)),
  ];
}
