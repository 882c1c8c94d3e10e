/** Reaching PostgreSQL: the pool, TLS, and trying again when an answer is lost. */
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { ConnectionOptions } from "node:tls";
import pg from "pg";
import { parseAddress, type PostgresAddress } from "./address.ts";

const CONNECTIONS = 10;
/** Short enough for a second try within the deadline that `Kv` sets. */
const ANSWER_MS = 3000;
const RESEND_FOR_MS = 4500;
const RESEND_GAP_MS = 100;
/**
 * An unused connection closes after this long. It is more than the minute
 * between two sweeps.
 */
const IDLE_MS = 90_000;
/** A broken connection, or a server that is stopping or starting. */
const PASSING_STATES = /^(08|57P0)/;

/** What to add to an error that would leave an owner guessing. */
const ADVICE: [RegExp, string][] = [
  [
    /certificate|does not support SSL/i,
    "Name its authority with sslrootcert=FILE, or choose another sslmode",
  ],
  [
    /unsupported startup parameter.*(options|search_path)/,
    "A pooler does not pass options on. Leave them out, and run ALTER ROLE name SET search_path = schema",
  ],
];

/** A pool that has connected once. */
export async function connect(url: string): Promise<pg.Pool> {
  const address = parseAddress(url);
  try {
    return await openPool(address).catch((error) => {
      const isOptional = ["prefer", "allow"].includes(address.sslmode);
      const refusesTls = /does not support SSL|pg_hba\.conf/.test(
        error.message,
      );
      if (!isOptional || !refusesTls) throw error;
      return openPool({ ...address, sslmode: "disable" });
    });
  } catch (error) {
    const advice = ADVICE.find(([fault]) => fault.test(String(error)))?.[1];
    throw advice ? new Error(`${(error as Error).message}. ${advice}.`) : error;
  }
}

async function openPool(address: PostgresAddress): Promise<pg.Pool> {
  const mustBind = address.channel_binding === "require";
  const pool = new pg.Pool({
    host: address.host,
    port: Number(address.port),
    user: address.user,
    password: address.password,
    database: address.dbname,
    options: address.options,
    application_name: address.application_name ?? "firewriter",
    ssl: tlsOptions(address),
    ...mustBind && { enableChannelBinding: true, Client: BindingClient },
    onConnect: (client) => checkSession(client, address.target_session_attrs),
    max: CONNECTIONS,
    connectionTimeoutMillis: Number(address.connect_timeout) * 1000 ||
      RESEND_FOR_MS,
    idleTimeoutMillis: IDLE_MS,
    keepAlive: true,
  });
  // An error event with no listener would end the process. A query that the
  // error hits rejects by itself.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  (await pool.connect()).release();
  return pool;
}

function tlsOptions(address: PostgresAddress): ConnectionOptions | false {
  if (address.sslmode === "disable") return false;
  const [ca, cert, key] = [address.sslrootcert, address.sslcert, address.sslkey]
    .map((file) => file && readFileSync(file, "utf8"));
  const checksName = address.sslmode === "verify-full";
  return {
    ca,
    cert,
    key,
    passphrase: address.sslpassword,
    rejectUnauthorized: checksName || ca !== undefined,
    ...!checksName && { checkServerIdentity: () => undefined },
  };
}

/**
 * For `channel_binding=require`. The driver binds where a server offers to, and
 * otherwise signs in without. This client drops such a connection instead,
 * before the driver can answer with the password.
 */
class BindingClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    let isBound = false;
    const refuse = (): void => {
      const fault = "channel_binding=require, but the server did not bind";
      this.connection.emit("error", new Error(fault));
      this.connection.stream.destroy();
    };
    this.connection
      .on("authenticationCleartextPassword", refuse)
      .on("authenticationMD5Password", refuse)
      .on("authenticationSASL", ({ mechanisms }) => {
        if (!mechanisms.includes("SCRAM-SHA-256-PLUS")) refuse();
      })
      .on("authenticationSASLFinal", () => isBound = true)
      .once("readyForQuery", () => isBound || refuse());
  }
}

async function checkSession(
  client: pg.ClientBase,
  wanted = "any",
): Promise<void> {
  if (wanted === "any") return;
  const { rows: [{ standby, readonly }] } = await client.query(`
    select pg_is_in_recovery() as standby,
      current_setting('transaction_read_only')::boolean as readonly`);
  if (wanted === "primary" ? standby : readonly) {
    throw new Error(
      `target_session_attrs=${wanted}, but the server is read-only`,
    );
  }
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
