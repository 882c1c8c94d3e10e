/** What is PostgreSQL's own: its schema, its connection, and what may stand between. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parseSettings } from "@/lib/server/settings.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { MORNING, registerAgent, SHORT_RUNS } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { assertHealthy } from "@/tests/support/database.ts";
import {
  emptySchema,
  freePort,
  INITDB,
  PASSWORD,
  Postgres,
  postgresTest,
  sql,
} from "@/tests/support/postgres.ts";
import {
  confinedCommand,
  serverCommand,
  ServerProcess,
} from "@/tests/support/process.ts";
import { findProgram, testNeeding } from "@/tests/support/programs.ts";
import { noise, sentRecord } from "@/tests/support/records.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import { FlakyProxy } from "./proxy.ts";

const PGBOUNCER = findProgram("pgbouncer", ["/usr/sbin"]);
const OPENSSL = findProgram("openssl");
const SECRET = /s3cret|pa#ss|pa%23ss/;

function assertRefused(url, reason, access = "write") {
  return assert.rejects(openKv(url, access), (error) => {
    assert.match(error.message, reason);
    assert.doesNotMatch(Deno.inspect(error), SECRET);
    return true;
  });
}

Deno.test("a mistyped address is refused, and its password is not shown", () => {
  const mistyped = [
    `postgres://me:${PASSWORD}@db/site`,
    "postgres://me:123/s3cret@db/site",
    "postgres://me:123#s3cret@db/site",
    "postgres://me:123?s3cret@db/site",
    "postgres://me:s3cret%@db/site",
    "postgres:/me:s3cret@db/site",
    '"postgres://me:s3cret@db/site"',
    "postgresql://me:s3cret@db/site?sslmode=on",
    "host=db user=me password=s3cret",
  ];
  for (const KV_PATH of mistyped) {
    assert.throws(
      () => parseSettings({ KV_PATH }),
      ({ message }) => /^KV_PATH/.test(message) && !SECRET.test(message),
      KV_PATH,
    );
  }
  for (
    const KV_PATH of [
      "POSTGRESQL://me:p@ss@[::1]:5433/site",
      "postgres:///site?user=me@work",
    ]
  ) {
    assert.equal(parseSettings({ KV_PATH }).kvPath, KV_PATH);
  }
});

postgresTest("PostgreSQL", async (t) => {
  await using postgres = await Postgres.start();

  await t.step("instances that start together make one table", async () => {
    const url = await emptySchema(postgres.url);
    await assertRefused(url, /holds no Firewriter site/, "read");
    const all = await Promise.all(Array.from({ length: 8 }, () => openKv(url)));
    await Promise.all(all.map((kv) => kv.atomic().sum(["n"], 1n).commit()));
    assert.equal((await all[0].get(["n"])).value, 8n);
    await Promise.all(all.map((kv) => kv.close()));
    assert.deepEqual(await sql(url, "table firewriter_schema"), [{
      version: 1,
    }]);
    await sql(url, "update firewriter_schema set version = 2");
    await assertRefused(url, /version 2, which only a later Firewriter knows/);
  });

  await t.step("a database that cannot be used says why", async () => {
    const { url, port } = postgres;
    await assertRefused(
      url.replace("@", "x@"),
      /password authentication failed/,
    );
    await assertRefused(
      url.replace("/postgres?", "/none?"),
      /"none" does not exist/,
    );
    await assertRefused(postgres.urlAt(await freePort()), /ECONNREFUSED/);
    for (const query of ["sslmode=require", "ssl=true"]) {
      await assertRefused(postgres.urlAt(port, query), /does not support SSL/);
    }
    await assertRefused(
      `${url}&options=-cdefault_transaction_isolation%3Dserializable`,
      /must be read committed/,
    );
    await (await openKv(postgres.urlAt(port, ""))).close();
  });

  await t.step("its socket is within Deno's permissions", async () => {
    using folder = temporaryFolder();
    const options = {
      cwd: folder.path,
      env: {
        KV_PATH: postgres.urlAt(postgres.port, `host=${postgres.folder}`),
      },
    };
    await using server = new ServerProcess(
      await confinedCommand(options.cwd, options.env),
      options,
    );
    await server.ready();
    assert.equal(
      (await (await fetch(`${server.url}/api/health`)).json()).store,
      "postgres",
    );
  });

  for (const fate of ["cut", "silent", "late"]) {
    await t.step(
      `a commit whose answer is lost (${fate}) counts once, as made`,
      async () => {
        await using proxy = await FlakyProxy.before(postgres.port);
        const url = await emptySchema(postgres.url);
        const kv = await openKv(
          url.replace(`:${postgres.port}`, `:${proxy.port}`),
        );
        proxy.nextFate = fate;
        const result = await kv.atomic().sum(["n"], 1n).commit();
        assert.equal(proxy.nextFate, undefined);
        if (fate === "late") await proxy.deliverLate();
        const { value, versionstamp } = await kv.get(["n"]);
        assert.deepEqual([value, result], [1n, { ok: true, versionstamp }]);
        await kv.close();
      },
    );
  }

  await t.step(
    "a full disk is remembered, and no error quotes a row",
    async () => {
      const url = await emptySchema(postgres.url);
      const kv = await openKv(url);
      await sql(
        url,
        `
      create function refuse() returns trigger language plpgsql as $$ begin
        raise disk_full using message = 'No space left', detail = new::text;
      end $$;
      create trigger refuse before insert on firewriter for each row execute function refuse()`,
      );
      assert(!kv.isNearlyFull());
      const error = await kv.atomic().set(
        ["a"],
        Uint8Array.of(0xab, 0xcd, 0xef),
      ).commit().catch((error) => error);
      assert.equal(error.status, 503);
      assert.doesNotMatch(Deno.inspect(error), /abcdef/);
      assert(kv.isNearlyFull());
      await kv.close();
    },
  );
});

testNeeding({ PostgreSQL: INITDB, PgBouncer: PGBOUNCER })(
  "two sites share a pooler in transaction mode",
  async () => {
    await using postgres = await Postgres.start();
    const port = await freePort();
    postgres.write({
      "users.txt": `"writer" "${PASSWORD}"`,
      "pooler.ini": [
        "[databases]",
        `postgres = host=127.0.0.1 port=${postgres.port}`,
        "[pgbouncer]",
        "listen_addr = 127.0.0.1",
        `listen_port = ${port}`,
        "unix_socket_dir =",
        "auth_type = scram-sha-256",
        "auth_file = users.txt",
        "pool_mode = transaction",
        "default_pool_size = 2",
        "server_round_robin = 1",
      ].join("\n"),
    });
    const pooler = postgres.run(PGBOUNCER, ["pooler.ini"]);
    using _ = { [Symbol.dispose]: () => pooler.kill("SIGKILL") };
    await postgres.answering(postgres.urlAt(port), pooler);

    const options = {
      env: { ...SHORT_RUNS, KV_PATH: postgres.urlAt(port) },
      now: MORNING,
    };
    const apps = await Promise.all([
      createTestApp(options),
      createTestApp(options),
    ]);
    await using one = apps[0];
    await using other = apps[1];
    const clients = [await one.signIn(), await other.signIn()];
    const record = sentRecord({ id: "once", text: noise(40_000) });
    const replies = await Promise.all(
      [...clients, ...clients].map((client) =>
        client.post("/api/session", record)
      ),
    );
    assert.deepEqual(
      replies.map(({ status }) => status).sort(),
      [200, 200, 200, 201],
    );
    assert((await (await registerAgent(one)).practise()).ankyId);
    await assertHealthy(other.services);

    // A restore is refused beside them, through the pooler or past it.
    for (const url of [postgres.urlAt(port), postgres.url]) {
      await assert.rejects(openKv(url, "alone"), /Stop every server first/);
    }
    await Promise.all(apps.map((app) => app.stop()));
    const restoring = await openKv(postgres.urlAt(port), "alone");
    await assert.rejects(one.start(), /is restoring or moving it/);
    await restoring.close();
  },
);

/** An authority, and a certificate for `localhost` that it has signed. */
function makeCertificates(cwd) {
  const make = (name, subject, ...more) =>
    execFileSync(OPENSSL, [
      ..."req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256"
        .split(" "),
      ...[
        "-keyout",
        `${name}.key`,
        "-out",
        `${name}.pem`,
        "-subj",
        `/CN=${subject}`,
        ...more,
      ],
    ], { cwd, stdio: "pipe" });
  make("ca", "Ours");
  make("other", "Another");
  make(
    "server",
    "localhost",
    "-CA",
    "ca.pem",
    "-CAkey",
    "ca.key",
    "-addext",
    "subjectAltName=DNS:localhost",
    "-addext",
    "basicConstraints=CA:FALSE",
  );
  return {
    "server.pem": readFileSync(`${cwd}/server.pem`),
    "server.key": readFileSync(`${cwd}/server.key`),
  };
}

testNeeding({ PostgreSQL: INITDB, OpenSSL: OPENSSL })(
  "TLS follows sslmode",
  async (t) => {
    using folder = temporaryFolder();
    const cwd = folder.path;
    await using postgres = await Postgres.start(
      {
        fsync: "off",
        ssl: "on",
        ssl_cert_file: "../server.pem",
        ssl_key_file: "../server.key",
      },
      makeCertificates(cwd),
    );
    const urlOf = (query, host) =>
      postgres.urlAt(
        postgres.port,
        query.replace("cert=", `cert=${cwd}/`),
        host,
      );
    const isEncrypted = async () =>
      (await sql(
        postgres.url,
        `select ssl from pg_stat_ssl join pg_stat_activity using (pid)
      where application_name = 'firewriter' order by backend_start desc limit 1`,
      ))[0].ssl;

    const CASES = [
      ["sslmode=disable", "127.0.0.1", false],
      ["", "127.0.0.1", true],
      ["sslmode=require", "127.0.0.1", true],
      ["sslmode=verify-ca&sslrootcert=ca.pem", "127.0.0.1", true],
      ["sslmode=verify-full&sslrootcert=ca.pem", "localhost", true],
      [
        "sslmode=verify-full&sslrootcert=ca.pem",
        "127.0.0.1",
        /certificate|altnames/i,
      ],
      ["sslmode=verify-full", "localhost", /certificate|issuer/i],
      [
        "sslmode=require&sslrootcert=other.pem",
        "localhost",
        /certificate|issuer/i,
      ],
    ];
    for (const [query, host, expected] of CASES) {
      await t.step(`${query || "no sslmode"}, at ${host}`, async () => {
        if (expected instanceof RegExp) {
          return assertRefused(urlOf(query, host), expected);
        }
        const kv = await openKv(urlOf(query, host));
        assert.equal(
          await isEncrypted().finally(() => kv.close()),
          expected,
        );
      });
    }

    await t.step("on Node, and within Deno's permissions", async () => {
      const env = {
        KV_PATH: urlOf("sslmode=verify-full&sslrootcert=ca.pem", "localhost"),
      };
      for (
        const command of [
          serverCommand("node"),
          await confinedCommand(cwd, env),
        ]
      ) {
        await using server = new ServerProcess(command, { cwd, env });
        await server.ready();
        assert(await isEncrypted());
        assert.doesNotMatch(command.join() + server.output, SECRET);
      }
      const KV_PATH = env.KV_PATH.replace("ca.pem", "other.pem");
      const refused = new ServerProcess(serverCommand("node"), {
        cwd,
        env: { KV_PATH },
      });
      assert.equal(await refused.exited, 1);
      assert.match(refused.output, /cannot be opened: .*certificate/);
    });
  },
);
