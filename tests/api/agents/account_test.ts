import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import { readCounters } from "@/lib/server/counters.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import {
  assertHealthy,
  dump,
  failAfterCommits,
  faultyKv,
  keysIn,
} from "@/tests/support/database.ts";

const openApp = (env = {}, options = {}) =>
  createTestApp({ now: MORNING, env: { ...SHORT_RUNS, ...env }, ...options });

Deno.test("an Idempotency-Key starts one session, for its own agent", async () => {
  await using app = await openApp();
  const [agent, other] = [await registerAgent(app), await registerAgent(app)];
  const start = (who, body = {}) =>
    who.send("POST", "session/start", body, { "Idempotency-Key": "monday" });
  const [first, second] = await Promise.all([start(agent), start(agent)]);
  assert.deepEqual(second.body, first.body);
  assert.notEqual((await start(other)).body.session_id, first.body.session_id);
  assert.equal((await start(agent, { prompt: "other" })).status, 409);
  assert.equal((await agent.ok("agent/runs")).runs.length, 1);
});

Deno.test("a longer timeout is honoured up to 60 s, and marks the run relaxed", async () => {
  await using app = await openApp();
  const agent = await registerAgent(app);
  for (const timeout_seconds of [0, 60.1]) {
    const reply = await agent.send("POST", "session/start", {
      timeout_seconds,
    });
    assert.equal(reply.status, 400);
  }
  const id = await agent.start({ timeout_seconds: 60 });
  await pass(app, 60_000);
  assert((await agent.chunk(id, "slowly")).is_anky);
  await pass(app, 62_000);
  const { relaxed, anky_id } = await agent.result(id);
  assert(relaxed && (await agent.ok(`anky/${anky_id}`)).relaxed);
});

Deno.test("days of practice give a streak, observations and returning phrases", async () => {
  await using app = await openApp();
  const [agent, other] = [await registerAgent(app), await registerAgent(app)];
  const first = await agent.practise();
  const path = `anky/${first.ankyId}/observation`;
  assert.equal((await other.send("POST", path, { text: "x" })).status, 401);
  assert.equal((await agent.send("POST", path, { text: " " })).status, 400);
  await agent.ok(path, { text: "I hoard." });
  await agent.ok(path, { text: "I hoard exits." });

  app.clock.advance(DAY_MS);
  const start = await agent.ok("session/start", {});
  assert.equal(start.last_observation, "I hoard exits.");
  app.clock.advance(1);
  const second = await agent.practise();
  const { returning_phrases } = await agent.result(second.sessionId);
  assert(returning_phrases.some(({ phrase }) => phrase.includes("spare key")));

  const page = await agent.ok("agent/runs?limit=2");
  const rest = await agent.ok(`agent/runs?limit=2&cursor=${page.cursor}`);
  assert.deepEqual(
    [...page.runs, ...rest.runs].map((r) => [r.day, r.anky_id, r.observation]),
    [
      ["2026-03-16", second.ankyId, undefined],
      ["2026-03-16", undefined, undefined],
      ["2026-03-15", first.ankyId, "I hoard exits."],
    ],
  );
  assert.equal(rest.cursor, null);
  assert.deepEqual(page.streak, { current: 2, longest: 2 });
  app.clock.advance(2 * DAY_MS);
  assert.equal((await agent.ok("agent/runs")).streak.current, 0);
  assert.deepEqual((await other.ok("agent/runs")).runs, []);
  await assertHealthy(app.services);
});

Deno.test("a run belongs to the day of its own time zone", async () => {
  await using app = await openApp();
  const agent = await registerAgent(app);
  await agent.practise(CHUNKS, { time_zone: "Pacific/Honolulu" });
  assert.equal((await agent.ok("agent/runs")).runs[0].day, "2026-03-14");
  const unknown = { time_zone: "Mars/Olympus" };
  assert.equal(
    (await agent.send("POST", "session/start", unknown)).status,
    400,
  );
});

Deno.test("a new key ends the old one when it is first used, and neither is stored", async () => {
  await using app = await openApp();
  const agent = await registerAgent(app);
  const [id, oldKey] = [await agent.start(), agent.key];
  const chunk = { session_id: id, text: "still me" };
  const statusWith = async (key) =>
    (await agent.send("POST", "session/chunk", chunk, { "X-API-Key": key }))
      .status;
  const firstUses = [
    () => agent.ok("session/chunk", chunk),
    () => agent.result(id),
    () => agent.ok("agent/runs"),
    () => agent.start(),
  ];
  for (const firstUse of firstUses) {
    const before = agent.key;
    // The agent misses one reply, and so asks again with the key that it has.
    const missed = (await agent.ok("agent/key", {})).api_key;
    assert.equal(await statusWith(before), 200);
    agent.key = (await agent.ok("agent/key", {})).api_key;
    await assertHealthy(app.services);
    await firstUse();
    assert.equal(await statusWith(before), 401);
    assert.equal(await statusWith(missed), 401);
    assert.equal(await statusWith(agent.key), 200);
  }
  const stored = await dump(app.services.kv);
  assert(!stored.includes(oldKey) && !stored.includes(agent.key));

  const unused = (await agent.ok("agent/key", {})).api_key;
  await agent.send("DELETE", "agent");
  assert.equal(await statusWith(unused), 401);
});

for (const doer of ["the sweeper", "a reader"]) {
  Deno.test(`${doer} erases a failed run's text after 7 days`, async () => {
    await using app = await openApp();
    const agent = await registerAgent(app);
    const failed = await agent.write(CHUNKS.slice(0, 2), { prompt: "doors" });
    await pass(app, 10_000);
    await pass(app, 7 * DAY_MS - 2001);
    assert.equal((await agent.events(failed))[2].chunk_text, CHUNKS[1]);
    assert.deepEqual(await keysIn(app.services.kv, "records"), []);

    if (doer === "a reader") app.clock.advance(1);
    else {
      await pass(app, 1);
      // With the clock turned back, a reader has no reason to do it itself.
      app.clock.advance(-1);
    }
    const reply = await agent.ok(`session/${failed}/events`);
    assert.deepEqual([reply.text_erased, reply.event_count], [true, 5]);
    assert.doesNotMatch(JSON.stringify(reply), /spare|doors/);
    assert.equal(reply.events[2].chunk_word_count, 13);
    await pass(app, 1);
    assert.deepEqual(await keysIn(app.services.kv, "agent_events"), []);
    assert.deepEqual(await keysIn(app.services.kv, "jobs"), []);
  });
}

Deno.test("an agent that erases itself leaves nothing, even if cut off", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await openApp({}, { overrides: { kv } });
  const other = await registerAgent(app, "Other");
  const kept = await other.practise();
  const before = await readCounters(kv);

  for (const commits of [Infinity, 1, 2, 3]) {
    const agent = await registerAgent(app, "Leaver");
    const { ankyId } = await agent.practise();
    await agent.ok(`anky/${ankyId}/observation`, { text: "I leave." });
    await agent.practise(CHUNKS.slice(0, 1));
    const open = await agent.write();
    faults.before = failAfterCommits(commits);
    const { status } = await agent.send("DELETE", "agent");
    assert.equal(status, commits === Infinity ? 200 : 503);
    faults.before = undefined;
    assert.equal((await agent.send("GET", "agent/runs")).status, 401);
    await pass(app, 10_000);
    await pass(app, 8 * DAY_MS);
    assert.equal((await other.send("GET", `anky/${ankyId}`)).status, 404);
    assert.doesNotMatch(await dump(kv), RegExp(`${agent.id}|${open}|Leaver`));
    assert.deepEqual(await readCounters(kv), before);
  }
  assert.equal(
    (await other.ok(`anky/${kept.ankyId}`)).writing,
    CHUNKS.join(" "),
  );
  await assertHealthy(app.services);
});

Deno.test("past capacity, new runs wait and live ones go on", async () => {
  await using app = await openApp({ MAX_LIVE_RUNS: "2" });
  const agent = await registerAgent(app);
  const [live] = [await agent.start(), await agent.start()];
  const refused = await agent.send("POST", "session/start", {});
  assert.deepEqual([refused.status, refused.body.code], [503, "at_capacity"]);
  assert(Number(refused.headers.get("Retry-After")) > 0);
  assert.deepEqual(app.logs, []);
  app.clock.advance(5000);
  assert((await agent.chunk(live, "on I go")).ok);
  await pass(app, 5000);
  await agent.start();
});

Deno.test("while chunks wait over a second, new runs wait too", async () => {
  const { kv, faults } = await faultyKv(60_000);
  await using app = await openApp({}, { overrides: { kv } });
  const agent = await registerAgent(app);
  const id = await agent.start();
  const [reached, stall] = [Promise.withResolvers(), Promise.withResolvers()];
  faults.before = (call) =>
    call === "commit" && (reached.resolve(), stall.promise);
  const chunk = agent.chunk(id, "held up");
  await reached.promise;
  app.clock.advance(1001);
  assert.equal((await agent.send("POST", "session/start", {})).status, 503);
  stall.resolve();
  assert((await chunk).ok);
  await app.services.workers.writer.idle();
  await agent.start();
});

Deno.test("registrations and open runs are limited, and chunks are not", async () => {
  await using app = await openApp();
  const agent = await registerAgent(app);
  const statuses = async (count, call) =>
    (await Promise.all(Array.from({ length: count }, call)))
      .map(({ status }) => status).sort();
  const register = (ip) =>
    app.client(ip).post("/api/v1/register", { name: "a" });
  assert.deepEqual((await statuses(30, () => register())).slice(28), [
    200,
    429,
  ]);
  assert.equal((await register("127.0.0.2")).status, 200);

  const session_id = await agent.start();
  const start = () => agent.send("POST", "session/start", {});
  assert.deepEqual((await statuses(20, start)).slice(18), [200, 429]);
  await statuses(
    100,
    () => agent.send("POST", "session/chunk", { session_id, text: "a" }),
  );
  assert.equal((await agent.result(session_id)).words_total, 100);
});
