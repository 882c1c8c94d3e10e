import assert from "node:assert/strict";
import { DEFAULT_WEAPON } from "@/lib/record/weapon.ts";
import { gzipSync } from "node:zlib";
import { readCounters } from "@/lib/server/counters.ts";
import { saveReflection } from "@/lib/server/records/change.ts";
import { batchReply, recordReply } from "@/lib/server/records/schemas.ts";
import { createTestApp } from "../support/app.ts";
import { assertHealthy, keysIn } from "../support/database.ts";
import {
  assertRefused,
  noise,
  NOON,
  sentRecord,
  storeRecords,
  UNLIMITED,
} from "../support/records.ts";

Deno.test("a record is completed, recounted and there after a restart", async () => {
  await using app = await createTestApp({ file: true, now: NOON });
  const client = await app.signIn();
  const saved = await client.post(
    "/api/session",
    sentRecord({ word_count: 999 }),
  );
  assert.equal(saved.status, 201);
  await app.restart();
  assert.deepEqual((await client.get(`/api/sessions/${saved.body.id}`)).body, {
    ...sentRecord(),
    id: saved.body.id,
    word_count: 6,
    mode: "range",
    started_at: NOON - 61_000,
    created_at: NOON,
    time_zone: "UTC",
    day: "2026-03-10",
  });
});

Deno.test("every field comes back as it was sent, also through gzip", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const record = sentRecord({
    id: "whole",
    text: "\uFEFF今天天气很好 🔥👩‍👩‍👧\r\n\0</script>",
    word_count: 4,
    mode: "practice",
    started_at: -86_400_000,
    created_at: -86_339_000,
    time_zone: "Asia/Kolkata",
    day: "1969-12-30",
    title: "Weather",
    intention: "Look up",
    silence_seconds: 20,
    rhythm: { version: 1, samples: [[0, 1], [900.5, 9]], shots: [[400, 2, 1]] },
    observation: "I hurried.",
    reflection: { title: "sky", markdown: "You *looked*.", model: "mock" },
  });
  const gzip = { "Content-Encoding": "gzip" };
  await client.post("/api/session", gzipSync(JSON.stringify(record)), gzip);
  const { body } = await client.get("/api/sessions/whole");
  assert.deepEqual(body, record);
  assert.deepEqual(recordReply.parse(body), body);
});

Deno.test("a run belongs to the local day on which it started", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const started_at = Date.parse("2026-03-29T23:55+02:00");
  await storeRecords(client, [
    {
      id: "berlin",
      started_at,
      duration_seconds: 600,
      time_zone: "Europe/Berlin",
    },
    { id: "kolkata", started_at, time_zone: "Asia/Kolkata" },
  ]);
  const dayOf = async (id: string) =>
    (await client.get(`/api/sessions/${id}`)).body.day;
  assert.equal(await dayOf("berlin"), "2026-03-29");
  assert.equal(await dayOf("kolkata"), "2026-03-30");
});

Deno.test("1 MB comes back unchanged, and two copies of it part ways", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const text = noise(1024 * 1024);
  await storeRecords(client, [{ id: "a", text }, { id: "b", text }]);
  assert.equal((await client.delete("/api/sessions/a")).status, 200);
  assert.equal((await client.get("/api/sessions/b")).body.text, text);
  const over = await client.post(
    "/api/session",
    sentRecord({ text: text.slice(1) + "é" }),
  );
  assertRefused(over, 413, "too_large", /^text: .*1 MB/);
  await client.delete("/api/sessions/b");
  assert.deepEqual(await keysIn(app.services.kv, "parts"), []);
  await assertHealthy(app.services);
});

Deno.test("one new record a minute; a repeat is free and counted once", async () => {
  await using app = await createTestApp({ now: NOON });
  const client = await app.signIn();
  const post = (fields: object) =>
    client.post("/api/session", sentRecord(fields));
  const text = noise(40_000) + "\ud83d";
  const tabs = await Promise.all([1, 2, 3].map(() => post({ id: "a", text })));
  assert.deepEqual(tabs.map(({ status }) => status).sort(), [200, 200, 201]);
  assertRefused(await post({ id: "a" }), 409, "id_taken");

  app.clock.advance(20_000);
  const early = await post({ id: "b" });
  assertRefused(early, 429, "rate_limited", /one new record a minute/);
  assert.equal(early.headers.get("Retry-After"), "40");
  app.clock.advance(40_000);
  assert.equal((await post({ id: "b" })).status, 201);
  assert.equal((await client.get("/api/stats")).body.totals.records, 2);
  assert.equal((await readCounters(app.services.kv)).records, 2);
  await assertHealthy(app.services);
});

Deno.test("no writer can reach another's record", async () => {
  await using app = await createTestApp();
  const [writer, other] = [
    await app.signIn(),
    await app.signIn("other@example.com"),
  ];
  await storeRecords(writer, [{ id: "mine" }]);
  const path = "/api/sessions/mine";
  assertRefused(await other.get(path), 404, "not_found");
  assertRefused(await other.delete(path), 404, "not_found");
  assertRefused(
    await other.post(`${path}/observation`, { text: "x" }),
    404,
    "not_found",
  );
  assert.deepEqual(
    (await other.get("/api/sessions?q=kettle")).body.sessions,
    [],
  );
  await storeRecords(other, [{ id: "mine", text: "The same id." }]);
  assert.equal((await writer.get(path)).body.text, sentRecord().text);
});

Deno.test("a record for another account than the cookie's is refused", async () => {
  await using app = await createTestApp();
  const client = app.client();
  const { id } = await client.signIn("writer@example.com");
  const bodies = {
    session: sentRecord(),
    sessions: { sessions: [sentRecord()] },
  };
  for (const [route, body] of Object.entries(bodies)) {
    const as = (user: string) =>
      client.post(`/api/${route}`, body, { "X-Firewriter-User": user });
    assertRefused(await as("someone-else"), 409, "wrong_account");
    assert((await as(id)).status < 300);
  }
  assert.equal((await readCounters(app.services.kv)).records, 2);
});

Deno.test("what was meant for another account is refused, not lost", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const headers = {
    "X-Firewriter-User": "someone-else",
    "content-type": "application/json",
  };
  const requests = [
    ["GET", "weapon"],
    ["GET", "weapons"],
    ["PUT", "weapon", JSON.stringify(DEFAULT_WEAPON)],
    ["GET", "stats"],
    ["GET", "sessions"],
    ["POST", "sessions/theirs/reflection"],
    ["GET", "sessions/theirs"],
    ["DELETE", "sessions/theirs"],
    ["POST", "sessions/theirs/observation", '{"text": "Mine"}'],
  ];
  for (const [method, path, body] of requests) {
    const reply = await client.fetch(`/api/${path}`, { method, headers, body });
    assert.equal((await reply.json()).code, "wrong_account", path);
  }
  assert.deepEqual((await client.get("/api/weapons")).body.weapons, []);
});

Deno.test("a batch answers for each entry, in order", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const imported = {
    mode: "import",
    target_seconds: 0,
    duration_seconds: 0,
    weapon_name: "",
  };
  const sessions = [
    sentRecord({ id: "a" }),
    sentRecord({ id: "short", duration_seconds: 59 }),
    null,
    sentRecord({ id: "a" }),
    sentRecord({ id: "a", text: "Something else." }),
    sentRecord({ id: "emoji", text: "🔥", ...imported }),
  ];
  const { results } = batchReply.parse(
    (await client.post("/api/sessions", { sessions })).body,
  );
  assert.deepEqual(results.map(({ id, status, code }) => [id, status, code]), [
    ["a", 201, undefined],
    ["short", 400, "too_short"],
    [null, 400, "invalid_request"],
    ["a", 200, undefined],
    ["a", 409, "id_taken"],
    ["emoji", 201, undefined],
  ]);
  const tooMany = { sessions: Array(101).fill(sentRecord()) };
  assertRefused(
    await client.post("/api/sessions", tooMany),
    400,
    "invalid_request",
    /100/,
  );
});

Deno.test("a batch of the largest values, across many years, fits its commits", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const line = "\u0001".repeat(500);
  await storeRecords(
    client,
    Array.from({ length: 20 }, (_, i) => ({
      text: noise(16_000),
      day: `${2000 + i}-01-01`,
      title: line,
      intention: line,
      observation: line,
      reflection: { title: "", model: "", markdown: noise(16_000) },
    })),
  );
  await assertHealthy(app.services);
});

Deno.test("an observation and a reflection stand beside their record", async () => {
  await using app = await createTestApp({ env: UNLIMITED });
  const client = app.client();
  const user = await client.signIn("writer@example.com");
  await storeRecords(client, [
    { id: "old", created_at: NOON, observation: "Older." },
    { id: "new", created_at: NOON + 1 },
  ]);
  const observe = (text: string) =>
    client.post("/api/sessions/new/observation", { text });
  const last = async () => (await client.get("/api/me")).body.last_observation;

  await observe(" I circled. ");
  assert.equal(await last(), "I circled.");
  const reflection = { title: "t", markdown: noise(50_000), model: "m" };
  await saveReflection(app.services, user.id, "new", reflection);
  await saveReflection(app.services, user.id, "new", {
    ...reflection,
    title: "again",
  });
  const { body } = await client.get("/api/sessions/new");
  assert.deepEqual([body.observation, body.reflection.title], [
    "I circled.",
    "again",
  ]);
  assertRefused(await observe("x".repeat(501)), 400, "invalid_request", /500/);
  await assertHealthy(app.services);

  await observe("");
  assert.equal(await last(), "Older.");
  assert.equal((await client.get("/api/me")).body.last_observed_id, "old");
  await client.delete("/api/sessions/old");
  assert.equal(await last(), null);
});
