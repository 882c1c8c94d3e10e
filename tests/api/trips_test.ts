/** With a remote database each trip is a wait. Finding the login is one of them. */
import assert from "node:assert/strict";
import { createTestApp } from "../support/app.ts";
import { assertHealthy, tripsOf } from "../support/database.ts";
import { noise, sentRecord, storeRecords } from "../support/records.ts";

async function assertTrips(app, most, work) {
  const trips = await tripsOf(app.services.kv, work);
  assert(trips.length <= most, trips.join(", "));
}

Deno.test("a saved record takes at most 3 trips", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  for (const text of ["The first of all.", "Another.", noise(70_000)]) {
    app.clock.advance(60_000);
    const record = sentRecord({ text, piece_id: "a", observation: "Calm." });
    await assertTrips(app, 3, async () => {
      assert.equal((await client.post("/api/session", record)).status, 201);
    });
  }
  await assertHealthy(app.services);
});

Deno.test("a batch of 100 takes at most 10 trips, new or sent again", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const batchOf = (length, years) =>
    Array.from({ length: 100 }, (_, i) =>
      sentRecord({
        id: `${length}-${i}`.padEnd(64, "x"),
        piece_id: "p".repeat(64),
        observation: "\u0001".repeat(500),
        text: noise(length, `${i}`),
        created_at: Date.UTC(2025 - i % years, 5),
      }));
  const [decades, largest] = [batchOf(3000, 30), batchOf(33_000, 1)];
  for (const batch of [decades, largest]) {
    await assertTrips(app, 10, () => storeRecords(client, batch));
  }
  await assertTrips(app, 10, async () => {
    const { body } = await client.post("/api/sessions", { sessions: largest });
    assert.deepEqual(
      body.results.map(({ status }) => status),
      Array(100).fill(200),
    );
  });
  await assertHealthy(app.services);
});

Deno.test("a piece of 100,000 words is read in one request of few trips", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const text = "It went on like this. ".repeat(200);
  await storeRecords(client, Array(100).fill({ text, piece_id: "novel" }));
  await assertTrips(app, 5, async () => {
    const { words, sessions, cursor } =
      (await client.get("/api/pieces/novel")).body;
    assert.deepEqual([words, sessions.length, cursor], [100_000, 100, null]);
    assert(sessions.every((record) => record.text === text));
  });
});
