/** Downtime is not silence. The clock is stopped, and the heartbeat is kept by hand. */
import assert from "node:assert/strict";
import { MINUTE_MS } from "@/lib/record/time.ts";
import { BEAT_MS } from "@/lib/server/agents/run/heartbeat.ts";
import { getRecord } from "@/lib/server/records/read.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  secondInstance,
  SHORT_RUNS,
  TestAgent,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { assertHealthy, faultyKv } from "@/tests/support/database.ts";

async function keepBeating({ services: { workers: { heartbeat } } }) {
  heartbeat.start();
  await heartbeat.beat();
}

/** Time passes on a server that is well. */
async function live(app, ms) {
  for (; ms > 0; ms -= BEAT_MS) {
    app.clock.advance(Math.min(ms, BEAT_MS));
    await app.services.workers.heartbeat.beat();
  }
  await pass(app, 0);
}

/** Runs `body` five seconds into a run, just after its first chunk. */
function testOutage(name, body) {
  Deno.test(name, async () => {
    const { kv, faults } = await faultyKv();
    await using app = await createTestApp({
      now: MORNING,
      env: SHORT_RUNS,
      overrides: { kv },
    });
    await keepBeating(app);
    const agent = await registerAgent(app);
    const id = await agent.start();
    await live(app, 5000);
    assert((await agent.chunk(id, CHUNKS[0])).ok);
    const pauses = async () =>
      (await agent.events(id)).filter((e) => e.event_type === "server_paused")
        .map(({ detail }) => detail.paused_seconds);
    await body({ app, agent, id, faults, pauses });
  });
}

testOutage("a freeze counts neither as silence nor as writing", async (t) => {
  const { app, agent, id } = t;
  await live(app, 2000);
  await pass(app, 60_000);
  await live(app, 3000);
  const second = await agent.chunk(id, CHUNKS[1]);
  assert.deepEqual(
    [
      second.ok,
      second.is_anky,
      second.elapsed_seconds,
      second.remaining_seconds,
    ],
    [true, false, 10, 5],
  );
  await live(app, 5000);
  assert((await agent.chunk(id, CHUNKS[2])).is_anky);
  await live(app, 10_000);

  assert.deepEqual(await t.pauses(), [60]);
  const events = await agent.events(id);
  assert.deepEqual(events.map((e) => e.elapsed_seconds), [
    0,
    5,
    5,
    10,
    15,
    15,
    15,
  ]);
  assert.equal(events[3].detail.gap_seconds, 5);
  const record = await getRecord(app.services, `agent:${agent.id}`, id);
  assert.deepEqual(
    [record.text, record.duration_seconds, record.created_at],
    [CHUNKS.join(" "), 15, MORNING + 75_000],
  );
  await assertHealthy(app.services);
});

for (const [silentMs, isAlive] of [[8000, true], [8001, false]]) {
  testOutage(`after an outage, a silence of ${silentMs} ms`, async (t) => {
    await live(t.app, 7500);
    await pass(t.app, 9000);
    await live(t.app, silentMs);
    assert.equal((await t.agent.chunk(t.id, CHUNKS[1])).ok, isAlive);
  });
}

for (const frozenMs of [1001, 1400, 2000]) {
  testOutage(`a 7 s pace outlives a freeze of ${frozenMs} ms`, async (t) => {
    await live(t.app, 7000);
    await pass(t.app, frozenMs);
    assert((await t.agent.chunk(t.id, CHUNKS[1])).ok);
  });
}

for (const [extraMs, isAlive] of [[0, true], [1, false]]) {
  testOutage(`outages of 5 minutes and ${extraMs} ms in all`, async (t) => {
    await pass(t.app, 2 * MINUTE_MS);
    await pass(t.app, 3 * MINUTE_MS + extraMs);
    assert.equal((await t.agent.chunk(t.id, CHUNKS[1])).ok, isAlive);
  });
}

testOutage("each chunk renews the five minutes", async (t) => {
  for (const text of CHUNKS.slice(1)) {
    t.app.clock.advance(4 * MINUTE_MS);
    assert((await t.agent.chunk(t.id, text)).ok);
  }
  assert.deepEqual(await t.pauses(), [240, 240]);
});

testOutage("silence on a healthy server closes the run", async (t) => {
  await live(t.app, 10_000);
  assert((await t.agent.result(t.id)).finalized);
  assert.deepEqual(await t.pauses(), []);
});

testOutage("an outage does not revive a run that was over", async (t) => {
  await live(t.app, 8500);
  t.app.clock.advance(20_000);
  assert.equal((await t.agent.chunk(t.id, CHUNKS[1])).code, "session_ended");
});

testOutage("a database that is away, or full, loses no run", async (t) => {
  const chunk = { session_id: t.id, text: CHUNKS[1], seq: 2 };
  for (const failing of [["commit"], ["read", "commit"]]) {
    t.faults.before = (call) => {
      if (failing.includes(call)) throw new Error("the database is away");
    };
    await pass(t.app, 20_000);
    const { status } = await t.agent.send("POST", "session/chunk", chunk);
    assert.equal(status, 503);
  }
  t.faults.before = undefined;
  await pass(t.app, 0);
  assert((await t.agent.ok("session/chunk", chunk)).ok);
  assert.deepEqual(await t.pauses(), [40]);
});

testOutage("a restart counts, however short", async (t) => {
  await live(t.app, 7500);
  t.app.clock.advance(1000);
  t.agent.app = await secondInstance(t.app);
  await keepBeating(t.agent.app);
  assert((await t.agent.chunk(t.id, CHUNKS[1])).ok);
  assert.deepEqual(await t.pauses(), [1]);
});

testOutage("one frozen instance of two is no outage", async (t) => {
  const other = await secondInstance(t.app);
  await keepBeating(other);
  await live({ clock: t.app.clock, services: other.services }, 8001);
  assert.equal((await t.agent.chunk(t.id, CHUNKS[1])).code, "session_ended");
  assert.deepEqual(await t.pauses(), []);
});

testOutage("a rest with no live run pauses no later one", async (t) => {
  await live(t.app, 10_000);
  t.app.clock.advance(MINUTE_MS);
  const id = await t.agent.start();
  await live(t.app, 1000);
  assert.equal((await t.agent.chunk(id, CHUNKS[0])).elapsed_seconds, 1);
});

Deno.test("every instance knows of a reply that one held up", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await createTestApp({ now: MORNING, overrides: { kv } });
  const agent = await registerAgent(app);
  const id = await agent.start();
  faults.before = (call) => {
    if (call === "read") return;
    faults.before = undefined;
    app.clock.advance(7000);
  };
  assert((await agent.chunk(id, CHUNKS[0])).ok);
  await app.services.workers.writer.idle();

  const elsewhere = new TestAgent(await secondInstance(app), "", agent.key);
  app.clock.advance(8000);
  await pass(elsewhere.app, 0);
  assert((await elsewhere.chunk(id, CHUNKS[1])).ok);
});
