/**
 * The longest that each request holds a real server's main thread, on each
 * runtime, in CPU time as Linux counts it: the median and the worst of three.
 *
 * @module
 */
import assert from "node:assert/strict";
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
  [
    "100 KB of Chinese",
    "POST /api/session",
    record({ text: "今天天气很好，我们去河边走了很久。".repeat(2000) }),
  ],
  ["A record of 1 MB", "POST /api/session", record({ text: prose(1_000_000) })],
];

/** Starts a run of 2,000 chunks, and returns an agent's key and requests. */
async function seedAgent(server) {
  let key = "";
  const post = async (path, body) =>
    (await fetch(`${server.url}/api/v1/${path}`, {
      method: "POST",
      headers: { "x-api-key": key, "content-type": "application/json" },
      body: json(body),
    })).json();
  key = (await post("register", { name: "Quill" })).api_key;
  const { session_id } = await post("session/start", { timeout_seconds: 60 });
  const chunk = { session_id, text: SENTENCE.repeat(3) };
  for (let round = 0; round < 40; round++) {
    await Promise.all(
      Array.from({ length: 50 }, () => post("session/chunk", chunk)),
    );
  }
  const params = { name: "get_events", arguments: { session_id } };
  const requests = [
    ["A chunk", "POST /api/v1/session/chunk", json(chunk)],
    ["2,000 events", `GET /api/v1/session/${session_id}/events`],
    [
      "2,000 events",
      "POST /mcp",
      json({ jsonrpc: "2.0", id: 1, method: "tools/call", params }),
    ],
    ["A start", "POST /api/v1/session/start", "{}"],
    ["Runs", "GET /api/v1/agent/runs"],
  ];
  return { key, requests };
}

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

async function holdOf(server, credentials, route, body) {
  const [method, path] = route.split(" ");
  const headers = {
    ...credentials,
    "content-type": "application/json",
    accept: "application/json, text/event-stream",
    ...body instanceof Uint8Array && GZIP,
  };
  const seen = server.output.length;
  const response = await fetch(server.url + path, { method, headers, body });
  assert(
    [200, 201, 400, 413].includes(response.status),
    `${route} answered ${response.status}`,
  );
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
  const agent = await seedAgent(server);
  const credentials = { cookie: call.cookie, "x-api-key": agent.key };
  for (const [name, route, body] of [...agent.requests, ...REQUESTS]) {
    const holds = [];
    for (const round of "012") {
      holds.push(
        await holdOf(server, credentials, route.replace("#", round), body),
      );
    }
    const [, median, worst] = holds.sort((a, b) => a - b).map(Math.round);
    Object.assign(
      table[`${name}: ${route.replace(/[\da-f-]{36}/, ":id")}`] ??= {},
      {
        [`${runtime} ms`]: median,
        [`${runtime} worst`]: worst,
      },
    );
  }
}
console.table(table);
