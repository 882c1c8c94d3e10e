/** Reaching PostgreSQL: the pool, TLS, and trying again when an answer is lost. */
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

const CONNECTIONS = 10;
/** Short enough for a second try within the deadline that `Kv` sets. */
const ANSWER_MS = 3000;
const RESEND_FOR_MS = 4500;
const RESEND_GAP_MS = 100;
/** Longer than an idle server leaves between two reads. */
const IDLE_MS = 90_000;
/** A broken connection, or a server that is stopping or starting. */
const PASSING_STATES = /^(08|57P0)/;

/** A pool that has connected once. `sslmode` means what it does to `psql`. */
export async function connect(address: string): Promise<pg.Pool> {
  const url = new URL(address);
  const { searchParams: options } = url;
  if (options.get("sslrootcert") === "system") {
    options.delete("sslrootcert");
    options.set("sslmode", "verify-full");
  }
  const mode = options.get("sslmode") ??
    (options.get("ssl") === "true" ? "require" : "prefer");
  const isOptional = mode === "prefer" || mode === "allow";
  try {
    return await openPool(url, isOptional ? "prefer" : mode);
  } catch (error) {
    const hasNoTls = /does not support SSL/.test(String(error));
    if (isOptional && hasNoTls) return openPool(url, "disable");
    throw error;
  }
}

async function openPool(url: URL, sslmode: string): Promise<pg.Pool> {
  url.searchParams.set("sslmode", sslmode);
  url.searchParams.set("uselibpqcompat", "true");
  const pool = new pg.Pool({
    connectionString: url.href,
    application_name: "firewriter",
    max: CONNECTIONS,
    connectionTimeoutMillis: RESEND_FOR_MS,
    idleTimeoutMillis: IDLE_MS,
    keepAlive: true,
  });
  // Unheard, these would end the process. The query that is hit reports its own.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  (await pool.connect()).release();
  return pool;
}

/**
 * The rows of a statement that may safely run twice. Once it has been sent, it is
 * sent again until an answer comes; a database that is plainly away fails at once.
 */
export async function ask<Row extends unknown[]>(
  pool: pg.Pool,
  text: string,
  values: unknown[] = [],
): Promise<Row[]> {
  const query = { text, values, rowMode: "array", query_timeout: ANSWER_MS };
  const giveUpAt = performance.now() + RESEND_FOR_MS;
  for (let wasSent = false;; await sleep(RESEND_GAP_MS)) {
    let client: pg.PoolClient | undefined;
    try {
      client = await pool.connect();
      wasSent = true;
      const { rows } = await client.query<Row>({ ...query });
      client.release();
      return rows;
    } catch (error) {
      client?.release(true);
      const isRefusal = error instanceof pg.DatabaseError &&
        !PASSING_STATES.test(error.code ?? "");
      if (!wasSent || isRefusal || performance.now() > giveUpAt) {
        throw withoutRows(error);
      }
    }
  }
}

/** PostgreSQL's details quote the row at fault, which may be someone's writing. */
function withoutRows(error: unknown): unknown {
  if (!(error instanceof pg.DatabaseError)) return error;
  return Object.assign(new Error(error.message), { code: error.code });
}
