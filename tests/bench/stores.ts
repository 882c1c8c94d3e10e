/** History, search and export of 10,000 records: Node on PostgreSQL, against Deno on a file. */
import { createTestApp } from "../support/app.ts";
import { Postgres } from "../support/postgres.ts";
import { serverCommand, ServerProcess } from "../support/process.ts";
import { formatMs, wallTime } from "./measure.ts";
import { seedRecords } from "./seed.ts";

const RECORDS = Number(Deno.args[0] ?? 10_000);
const MAX_RATIO = 2;

async function serveWriter(runtime, env) {
  const app = await createTestApp({ file: true, env });
  const client = app.client();
  await seedRecords(
    app.services,
    (await client.signIn("writer@example.com")).id,
    RECORDS,
  );
  await app.stop();
  const server = new ServerProcess(serverCommand(runtime), {
    cwd: app.folder,
    env: { ...app.env, RATE_LIMITS: "off" },
  });
  await server.ready();
  return {
    async get(path) {
      const response = await fetch(server.url + path, {
        headers: { Cookie: client.cookieHeader },
      });
      if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
      return response;
    },
    async [Symbol.asyncDispose]() {
      await server.stop();
      await app[Symbol.asyncDispose]();
    },
  };
}

async function everyPage(site, query) {
  for (let cursor = ""; cursor !== null;) {
    ({ cursor } =
      await (await site.get(`/api/sessions?${query}&cursor=${cursor}`)).json());
  }
}

const JOBS = [
  ["History's first page and statistics", 200, (site) =>
    Promise.all(
      ["/api/sessions", "/api/stats"].map(async (path) =>
        (await site.get(path)).json()
      ),
    )],
  ["Every page of history", 5, (site) => everyPage(site, "limit=100")],
  ["A search that reads everything", 5, (site) => everyPage(site, "q=zymurgy")],
  [
    "Export",
    3,
    async (site) =>
      (await site.get("/api/export")).body.pipeTo(new WritableStream()),
  ],
];

await using postgres = await Postgres.start({});
await using onFile = await serveWriter("deno", {});
await using onPostgres = await serveWriter("node", { KV_PATH: postgres.url });

for (const [name, rounds, job] of JOBS) {
  // By the clock, since the work is in other processes. Each one's best round counts.
  let [file, database] = [Infinity, Infinity];
  for (let round = 0; round < rounds; round++) {
    file = Math.min(file, await wallTime(() => job(onFile)));
    database = Math.min(database, await wallTime(() => job(onPostgres)));
  }
  const ratio = database / file;
  console.log(
    `${name}: ${formatMs(database)} against ${formatMs(file)}, ${
      ratio.toFixed(2)
    } times ` +
      `(at most ${MAX_RATIO}: ${ratio <= MAX_RATIO ? "met" : "MISSED"})`,
  );
}
