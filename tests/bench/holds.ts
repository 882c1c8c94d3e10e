/**
 * The longest that each request holds a real server's main thread, on each
 * runtime, in CPU time as Linux counts it: the median and the worst of three.
 *
 * @module
 */
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { DAY_MS } from "@/lib/record/time.ts";
import { COSTLY_BODIES, GZIP } from "../support/hostile.ts";
import { serverCommand, ServerProcess } from "../support/process.ts";
import { noise, sentRecord } from "../support/records.ts";

const OWNER_EMAIL = "owner@example.com";
const RECORDS = 3000;
const SENTENCE = "I woke early, and the light on the far wall was like water. ";

const prose = (length, seed = 0) =>
  noise(Math.ceil(length / 6), `${seed}`).replace(/.{12}/g, `$& ${SENTENCE}`)
    .slice(0, length);
const rhythmOf = (samples, shots) => ({
  version: 1,
  samples: Array.from({ length: samples }, (_, i) => [i * 700, i * 3]),
  shots: Array.from({ length: shots }, (_, i) => [i * 700, i * 3, 2]),
});
const json = (value) => JSON.stringify(value);
const record = (fields) => json(sentRecord(fields));
const batch = (count, fields) =>
  json({ sessions: Array(count).fill(sentRecord(fields)) });

/** A name, a method and path, and perhaps a body. `#` stands for the round. */
const REQUESTS = [
  ["Nothing", "GET /api/health"],
  ...["/", "/history", "/account", "/manual/api", "/ops", "/openapi.json"]
    .map((path) => ["A page", `GET ${path}`]),
  [
    "A sign-in mail",
    "POST /api/auth/request",
    json({ email: "a@example.com" }),
  ],
  ["The account", "GET /api/me"],
  ["A list", "GET /api/sessions?limit=100&with=opening"],
  ["A search", "GET /api/sessions?q=nowhere"],
  ["Statistics", "GET /api/stats"],
  ["Pieces", "GET /api/pieces"],
  ["A piece of 250,000 words", "GET /api/pieces/long"],
  ["An export", "GET /api/export"],
  ["Deleting a best", "DELETE /api/sessions/r#"],
  ["A weapon", "PUT /api/weapon", json({ name: "Pop", shot: {} })],
  ["The source", "GET /api/ops/manifest"],
  ["A record of 4 KB", "POST /api/session", record({ text: prose(4000) })],
  ["A record of 100 KB", "POST /api/session", record({ text: prose(100_000) })],
  [
    "The longest rhythm",
    "POST /api/session",
    record({ rhythm: rhythmOf(20_000, 20_000) }),
  ],
  [
    "4 MB of texts",
    "POST /api/sessions",
    gzipSync(batch(100, { text: prose(40_000) })),
  ],
  [
    "4 MB of rhythms",
    "POST /api/sessions",
    batch(100, { rhythm: rhythmOf(2500, 100) }),
  ],
  ...Object.entries(COSTLY_BODIES).map((
    [name, make],
  ) => [name, "POST /api/sessions", make()]),
  ["A record of 1 MB", "POST /api/session", record({ text: prose(1_000_000) })],
];

async function seed(call) {
  for (let first = 0; first < RECORDS; first += 100) {
    const sessions = Array.from({ length: 100 }, (_, n) => first + n).map((i) =>
      sentRecord({
        id: `r${i}`,
        text: prose(4000, i),
        duration_seconds: 10_000 - i,
        created_at: Date.UTC(2026, 0) - i * DAY_MS,
        piece_id: i < 350 ? "long" : `p${i % 500}`,
      })
    );
    await (await call("/api/sessions", {
      method: "POST",
      body: json({ sessions }),
    })).text();
  }
}

async function holdOf(server, cookie, route, body) {
  const [method, path] = route.split(" ");
  const headers = { cookie, ...body instanceof Uint8Array && GZIP };
  const seen = server.output.length;
  const response = await fetch(server.url + path, { method, headers, body });
  await response.body.pipeTo(new WritableStream());
  // A later request's line shows that the probe has had its say.
  const marker = `/marker-${seen}`;
  await sleep(10);
  await (await fetch(server.url + marker)).text();
  await server.says(RegExp(marker));
  const holds = server.output.slice(seen).matchAll(/^held (\d+)/gm);
  return Math.max(0, ...holds.map(([, ms]) => Number(ms)));
}

function probedCommand(runtime) {
  const command = serverCommand(runtime);
  const flag = runtime === "deno" ? "--preload" : "--import";
  const probe = resolve("tests/bench/holds_probe.mjs");
  return command.toSpliced(-1, 0, flag, probe);
}

const table = {};
for (const runtime of Deno.args.length > 0 ? Deno.args : ["deno", "node"]) {
  await using server = new ServerProcess(probedCommand(runtime), {
    env: { KV_PATH: ":memory:", RATE_LIMITS: "off", OWNER_EMAIL },
  });
  await server.ready();
  const call = await server.signIn(OWNER_EMAIL);
  await seed(call);
  for (const [name, route, body] of REQUESTS) {
    const holds = [];
    for (const round of "012") {
      holds.push(
        await holdOf(server, call.cookie, route.replace("#", round), body),
      );
    }
    const [, median, worst] = holds.sort((a, b) => a - b).map(Math.round);
    Object.assign(table[`${name}: ${route}`] ??= {}, {
      [`${runtime} ms`]: median,
      [`${runtime} worst`]: worst,
    });
  }
}
console.table(table);
