/** A real PostgreSQL on loopback, in a scratch folder. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { findProgram, testNeeding } from "./programs.ts";

const DEBIAN = "/usr/lib/postgresql";
const versions = fs.existsSync(DEBIAN) ? fs.readdirSync(DEBIAN) : [];
export const INITDB = findProgram(
  "initdb",
  versions.map((v) => `${DEBIAN}/${v}/bin`),
);
export const postgresTest = testNeeding({ PostgreSQL: INITDB });

/** It needs escaping in a URL, and is easy to look for in a log. */
export const PASSWORD = "s3cret/pa#ss";
/** PostgreSQL and PgBouncer refuse to run as root. */
const NOBODY = process.getuid?.() === 0
  ? { uid: 65534, gid: 65534 }
  : undefined;

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs statements on a connection of their own, and returns the last one's rows. */
export async function sql(url, ...statements) {
  const client = new pg.Client(url).on("error", () => {});
  await client.connect();
  try {
    let rows;
    for (const statement of statements) {
      ({ rows } = await client.query(statement));
    }
    return rows;
  } finally {
    await client.end();
  }
}

/** The address of an empty schema, which is far quicker to make than a database. */
export async function emptySchema(url) {
  const name = `site_${crypto.randomUUID().slice(0, 8)}`;
  await sql(url, `create schema ${name}`);
  return `${url}&options=-csearch_path%3D${name}`;
}

export class Postgres {
  folder = fs.mkdtempSync(join(tmpdir(), "postgres-"));
  #settings = [];
  #server;

  /** Tests need no fsync, even to kill it: only the machine's death needs one. */
  static async start(settings = { fsync: "off" }, files = {}) {
    const postgres = new this();
    postgres.#settings = Object.entries(settings).map((pair) =>
      `--${pair.join("=")}`
    );
    postgres.port = await freePort();
    if (NOBODY) fs.chownSync(postgres.folder, NOBODY.uid, NOBODY.gid);
    postgres.write({ password: PASSWORD, ...files });
    const initdb = postgres.run(INITDB, [
      ...["-D", "data", "-U", "writer", "--pwfile=password", "--no-sync"],
      ...["--auth=password", "--encoding=UTF8", "--no-locale"],
    ]);
    assert.equal((await initdb.exited)[0], 0, initdb.output);
    await postgres.restart();
    return postgres;
  }

  get url() {
    return this.urlAt(this.port);
  }

  urlAt(port, query = "sslmode=disable", host = "127.0.0.1") {
    return `postgres://writer:${
      encodeURIComponent(PASSWORD)
    }@${host}:${port}/postgres?${query}`;
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.folder, name);
      fs.writeFileSync(path, content, { mode: 0o600 });
      if (NOBODY) fs.chownSync(path, NOBODY.uid, NOBODY.gid);
    }
  }

  /** Starts a program in the folder, as the user that owns it. */
  run(program, args) {
    const child = spawn(program, args, {
      cwd: this.folder,
      stdio: ["ignore", "ignore", "pipe"],
      ...NOBODY,
    });
    child.output = "";
    child.stderr.on("data", (text) => child.output += text);
    child.exited = once(child, "close");
    return child;
  }

  /** Waits until `url` takes connections. Fails if `child` ends first. */
  async answering(url, child) {
    while (!await sql(url, "select").catch(() => false)) {
      assert.equal(child.exitCode, null, child.output);
      await sleep(25);
    }
  }

  async restart() {
    this.#server = this.run(join(dirname(INITDB), "postgres"), [
      ...["-D", "data", "-h", "127.0.0.1", "-p", String(this.port)],
      ...["-k", this.folder, ...this.#settings],
    ]);
    await this.answering(this.url, this.#server);
  }

  /** Ends it with no warning and no checkpoint, so that it must recover from its log. */
  async kill() {
    this.#server.kill("SIGQUIT");
    await this.#server.exited;
  }

  async [Symbol.asyncDispose]() {
    await this.kill();
    fs.rmSync(this.folder, { recursive: true });
  }
}
