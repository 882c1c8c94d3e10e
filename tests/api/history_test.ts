import assert from "node:assert/strict";
import { listReply, statsReply } from "@/lib/server/records/schemas.ts";
import { createTestApp } from "../support/app.ts";
import type { TestClient } from "../support/client.ts";
import { assertHealthy } from "../support/database.ts";
import { noise, NOON, storeRecords } from "../support/records.ts";

/** Follows the cursor to its end, and gives the ids on each page. */
async function pagesOf(client: TestClient, query: string): Promise<string[][]> {
  const pages = [];
  for (let cursor = ""; cursor !== null;) {
    const { body } = await client.get(
      `/api/sessions?${query}&cursor=${cursor}`,
    );
    assert.deepEqual(listReply.parse(body), body);
    pages.push(body.sessions.map(({ id }: { id: string }) => id));
    cursor = body.cursor;
  }
  return pages;
}

Deno.test("the list is in writing order, newest first, without text", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  assert.deepEqual(await pagesOf(client, ""), [[]]);
  await storeRecords(client, [
    { id: "b_1", created_at: NOON },
    { id: "a", created_at: -5 },
    { id: "d", created_at: NOON + 1 },
    { id: "c", created_at: NOON },
  ]);
  assert.deepEqual(await pagesOf(client, "limit=2"), [["d", "c"], [
    "b_1",
    "a",
  ]]);
  assert.deepEqual(await pagesOf(client, "limit=3"), [["d", "c", "b_1"], [
    "a",
  ]]);

  assert.deepEqual(await pagesOf(client, `limit=2&before=${NOON + 1}`), [
    ["c", "b_1"],
    ["a"],
  ]);

  const { cursor } = (await client.get("/api/sessions?limit=1")).body;
  await client.delete("/api/sessions/d");
  const next = await client.get(`/api/sessions?limit=1&cursor=${cursor}`);
  assert.equal(next.body.sessions[0].id, "c");
});

Deno.test("search ignores case and accents, in any script and any size", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  await storeRecords(client, [
    { id: "french", text: "Un CAFÉ au lait.", created_at: 1 },
    { id: "chinese", text: "今天天气很好", created_at: 2 },
    { id: "long", text: `${noise(100_000)} cafe au lait`, created_at: 3 },
    { id: "titled", title: "Lighthouse", created_at: 4 },
  ]);
  const find = async (query: string) => (await pagesOf(client, query)).flat();
  assert.deepEqual(await find("q=café+au+LAIT&limit=1"), ["long", "french"]);
  assert.deepEqual(await find("q=天气"), ["chinese"]);
  assert.deepEqual(await find("q=lighthouse"), ["titled"]);
  assert.deepEqual(await find("q=.*(["), []);
  const { body } = await client.get("/api/sessions?q=cafe&cursor=2_a");
  assert.deepEqual(body.sessions[0].snippet, {
    before: "Un ",
    match: "CAFÉ",
    after: " au lait.",
  });
});

Deno.test("a search reads a bounded number, and its cursor goes on", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  await storeRecords(client, [{
    id: "needle",
    text: "A needle.",
    created_at: 0,
  }]);
  for (let i = 0; i < 20; i++) await storeRecords(client, Array(100).fill({}));
  const pages = await pagesOf(client, "q=needle");
  assert.deepEqual([pages[0], pages.flat()], [[], ["needle"]]);
  assert.equal(
    (await client.get("/api/sessions?limit=5000")).body.sessions.length,
    100,
  );
});

Deno.test("stats follow what is stored and deleted", async () => {
  await using app = await createTestApp({
    now: Date.parse("2026-01-01T23:30Z"),
  });
  const client = await app.signIn();
  await storeRecords(client, [
    { id: "a", text: "one two", day: "2025-12-31" },
    { id: "b", text: "one two three", day: "2026-01-01" },
    {
      id: "c",
      text: "one two three four",
      day: "2026-01-02",
      time_zone: "Asia/Tokyo",
    },
  ]);
  const stats = async (query = "") =>
    (await client.get(`/api/stats?${query}`)).body;
  const all = await stats();
  assert.deepEqual(statsReply.parse(all), all);
  assert.equal(all.today, "2026-01-02");
  assert.deepEqual([all.totals.words, all.streaks], [9, {
    current: 3,
    longest: 3,
  }]);
  assert.equal((await stats("today=2026-02-01")).streaks.current, 0);
  assert.deepEqual((await stats("year=2025")).words_by_day, {
    "2025-12-31": 2,
  });

  await client.delete("/api/sessions/c");
  await client.delete("/api/sessions/a");
  const left = await stats();
  assert.deepEqual(left.bests.words, { value: 3, id: "b", day: "2026-01-01" });
  assert.deepEqual(left.words_by_day, { "2026-01-01": 3 });
  await assertHealthy(app.services);
});

Deno.test("sums of the largest amounts still fit the documented replies", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const shots = Array(2000).fill([1, 1, 1e9]);
  const rhythm = { version: 1, samples: [], shots };
  const largest = { rhythm, shots_fired: 1e12, duration_seconds: 1e9 };
  await storeRecords(client, [largest, largest]);
  listReply.parse((await client.get("/api/sessions")).body);
  const { totals } = statsReply.parse((await client.get("/api/stats")).body);
  assert.deepEqual([totals.erased, totals.shots], [4e12, 2e12]);
});
