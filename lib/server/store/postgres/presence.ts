/**
 * Keeps a restore and a live server off one database. Whoever writes holds a
 * shared advisory lock, and a restore holds it alone. PostgreSQL frees the lock
 * when its holder dies, and holding it takes no queries.
 *
 * Behind a pooler, a lock would take up one of the pooler's few connections for
 * good. So there a writer leaves a short lease in the table instead, and renews it
 * before it writes. An idle server has none, but cannot get one during a restore.
 *
 * @module
 */
import type { Pool, PoolClient } from "pg";
import { key } from "../keys.ts";
import { ask } from "./connect.ts";
import { packKey, packRange } from "./key_bytes.ts";

/** The table's id keeps apart two sites in different schemas of one database. */
const LOCK = `${0x46697266}, 'firewriter'::regclass::oid::int`;
const LEASE = { seconds: 90, renewAfterMs: 30_000 };
const IN_USE =
  "another Firewriter process is using it. Stop every server first.";
const BEING_RESTORED = "another Firewriter process is restoring or moving it.";

export class Presence {
  readonly #pool: Pool;
  readonly #isAlone: boolean;
  readonly #leaseKey = packKey(key("servers", crypto.randomUUID()));
  /** The connection that holds the lock, or nothing if there is a lease instead. */
  #held?: Promise<PoolClient | void>;
  #renewAt = Infinity;

  constructor(pool: Pool, { isAlone }: { isAlone: boolean }) {
    this.#pool = pool;
    this.#isAlone = isAlone;
  }

  /** Takes the lock or the lease, unless it is held. Throws if it cannot be had. */
  async hold(): Promise<void> {
    if (performance.now() > this.#renewAt) this.#held = this.#renewLease();
    const held = this.#held ??= this.#take();
    await held.catch((error) => {
      if (this.#held === held) this.#held = undefined;
      throw error;
    });
  }

  async release(): Promise<void> {
    const held = this.#held;
    this.#held = undefined;
    (await held?.catch(() => {}))?.release(true);
    if (this.#renewAt === Infinity) return;
    this.#renewAt = Infinity;
    const remove = "delete from firewriter where key = $1";
    await ask(this.#pool, remove, [this.#leaseKey]).catch(() => {});
  }

  async #take(): Promise<PoolClient | void> {
    const client = await this.#pool.connect();
    const isLocked = await this.#lock(client).catch((error) => {
      client.release(true);
      throw error;
    });
    if (!isLocked) {
      client.release();
      return this.#renewLease();
    }
    const held = this.#held;
    client.once("end", () => this.#held === held && this.release());
    return client;
  }

  /** Returns false if a lease must do instead. */
  async #lock(client: PoolClient): Promise<boolean> {
    const valueOf = async (sql: string, values?: unknown[]): Promise<unknown> =>
      (await client.query(`select ${sql} as value`, values)).rows[0].value;
    if (!this.#isAlone) {
      // A pooler gives its clients made-up process ids.
      const pid = await valueOf("pg_backend_pid()");
      if (pid !== Reflect.get(client, "processID")) return false;
      if (await valueOf(`pg_try_advisory_lock_shared(${LOCK})`)) return true;
      throw new Error(BEING_RESTORED);
    }
    // A transaction's lock ends with its client even behind a pooler.
    await client.query(
      "begin; set local idle_in_transaction_session_timeout = 0",
    );
    const isFree = await valueOf(`pg_try_advisory_xact_lock(${LOCK})`) &&
      await valueOf(
        `not exists (select from firewriter
           where key >= $1 and key < $2 and expires_at > now())`,
        packRange({ prefix: key("servers") }),
      );
    if (isFree) return true;
    throw new Error(IN_USE);
  }

  async #renewLease(): Promise<void> {
    this.#renewAt = performance.now() + LEASE.renewAfterMs;
    const renewed = await ask(
      this.#pool,
      `insert into firewriter (key, sum, version, expires_at)
         select $1, 0, 0, now() + interval '${LEASE.seconds} s'
         where pg_try_advisory_xact_lock_shared(${LOCK})
       on conflict (key) do update set expires_at = excluded.expires_at
       returning true`,
      [this.#leaseKey],
      // A full disk has no room for a lease, and must still let writers delete.
    ).catch(() => undefined);
    if (renewed?.length === 0) throw new Error(BEING_RESTORED);
  }
}
