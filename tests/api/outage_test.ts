import assert from "node:assert/strict";
import process from "node:process";
import { sweep } from "@/lib/server/sweep.ts";
import { createTestApp } from "../support/app.ts";
import {
  assertHealthy,
  failAfterCommits,
  faultyKv,
  keysIn,
} from "../support/database.ts";
import { assertRefused, noise, NOON, sentRecord } from "../support/records.ts";

Deno.test("a database that does not answer gives 503", async () => {
  const { kv, faults } = await faultyKv(10);
  await using app = await createTestApp({ overrides: { kv } });
  faults.before = () => new Promise(() => {});
  const reply = await app.client().get("/api/health");
  assertRefused(reply, 503, "storage_unavailable");
  assert.equal(reply.headers.get("Retry-After"), "5");
  assert.match(app.logs.join(), /no answer in time/);
});

Deno.test("while the database is down, no one is told they are signed out", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await createTestApp({ overrides: { kv }, now: NOON });
  const client = await app.signIn();
  assert.deepEqual((await client.get("/api/health")).body, {
    ok: true,
    time: NOON,
    runtime: process.versions.deno ? "deno" : "node",
    store: process.env.TEST_POSTGRES_URL ? "postgres" : "deno-kv",
  });
  faults.before = () => Promise.reject(new TypeError("disk I/O error"));
  assertRefused(await client.get("/api/me"), 503, "storage_unavailable");
  assert.equal((await client.get("/practice")).status, 200);
});

Deno.test("a locked database is tried again", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await createTestApp({ overrides: { kv } });
  const client = await app.signIn();
  let calls = 0;
  faults.before = () => {
    if (++calls % 3 !== 0) throw new TypeError("database is locked");
  };
  assert.equal((await client.post("/api/session", sentRecord())).status, 201);
  faults.before = undefined;
  await assertHealthy(app.services);
});

Deno.test("a disk that fills in mid-record loses nothing, and orphans are swept", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await createTestApp({ overrides: { kv } });
  const client = await app.signIn();
  const record = sentRecord({ id: "long", text: noise(100_000) });
  for (const commits of [0, 1, 2]) {
    faults.before = failAfterCommits(commits);
    assertRefused(
      await client.post("/api/session", record),
      503,
      "storage_unavailable",
    );
    assert.equal((await client.get("/api/sessions/long")).status, 404);
  }
  assert.match(app.logs.join(), /disk is full/);
  faults.before = undefined;
  assert.equal((await client.post("/api/session", record)).status, 201);

  await sweep(app.services);
  assert.equal((await keysIn(kv, "parts")).length, 4);
  await assertHealthy(app.services);
  app.clock.advance(3_600_000);
  await sweep(app.services);
  assert.equal((await keysIn(kv, "parts")).length, 2);
  assert.deepEqual(await keysIn(kv, "staged_parts"), []);
  assert.equal((await client.get("/api/sessions/long")).body.text, record.text);
});

Deno.test("a write so slow that its parts were swept starts over", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await createTestApp({ overrides: { kv } });
  const client = await app.signIn();
  let commits = 0;
  faults.before = async (call) => {
    if (call !== "commit" || ++commits !== 3) return;
    app.clock.advance(3_600_000);
    await sweep(app.services);
  };
  const record = sentRecord({ id: "long", text: noise(100_000) });
  assert.equal((await client.post("/api/session", record)).status, 201);
  assert.equal((await client.get("/api/sessions/long")).body.text, record.text);
  await assertHealthy(app.services);
});
