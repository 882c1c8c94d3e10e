import assert from "node:assert/strict";
import { sendChunk } from "@/lib/server/agents/api/chunks.ts";
import { MORNING, pass, registerAgent } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { keysIn } from "@/tests/support/database.ts";

/** Runs `body` with a run that has just started, under the real rules. */
function testRun(name, body, request = {}) {
  Deno.test(name, async () => {
    await using app = await createTestApp({ now: MORNING });
    const agent = await registerAgent(app);
    const id = await agent.start(request);
    const after = (ms, text = "and then", seq = undefined) => {
      app.clock.advance(ms);
      return agent.chunk(id, text, seq);
    };
    /** Writes until exactly `ms` have passed since the start. */
    const writeUntil = async (ms, step = 8000) => {
      let reply;
      while (app.clock.now() < MORNING + ms) {
        reply = await after(Math.min(step, MORNING + ms - app.clock.now()));
        assert(reply.ok, reply.error);
      }
      return reply;
    };
    await body({ app, agent, id, after, writeUntil });
  });
}

const words = (count) => Array(count).fill("word").join(" ");
const NULLS = { anky_id: null, estimated_wait_seconds: null, response: null };

testRun("a bad key and another agent's run are 401", async ({ app, id }) => {
  const other = await registerAgent(app);
  const send = () =>
    other.send("POST", "session/chunk", { session_id: id, text: "mine" });
  const stolen = await send();
  assert.equal(stolen.status, 401);
  assert.match(stolen.body.error, /^Unauthorized: .*another agent/);
  other.key = `anky_${"0".repeat(32)}`;
  assert.equal((await send()).status, 401);
});

testRun("an unknown session is a 200 full of zeros", async ({ agent }) => {
  for (const id of [crypto.randomUUID(), "", "x".repeat(9000)]) {
    const { error, ...reply } = await agent.chunk(id, "hello");
    assert.match(error, /^session not found/);
    assert.deepEqual(reply, {
      ok: false,
      code: "session_not_found",
      words_total: 0,
      elapsed_seconds: 0,
      remaining_seconds: 0,
      is_anky: false,
      ...NULLS,
    });
  }
});

testRun("a gap of 8 s passes, and 1 ms more is late", async (run) => {
  assert.deepEqual(await run.after(8000), {
    ok: true,
    words_total: 2,
    elapsed_seconds: 8,
    remaining_seconds: 472,
    is_anky: false,
    ...NULLS,
  });
  const { error, response, ...late } = await run.after(8001, "dropped");
  assert.match(error, /^session died/);
  assert.match(response, /2 words/);
  assert.deepEqual(late, {
    ok: false,
    code: "session_ended",
    words_total: 2,
    elapsed_seconds: 8,
    remaining_seconds: 0,
    is_anky: false,
    anky_id: null,
    estimated_wait_seconds: null,
  });
  assert.equal((await run.after(1)).response, null);
  const events = await run.agent.events(run.id);
  assert.deepEqual(events.slice(2).map(({ event_type }) => event_type), [
    "session_timed_out",
    "session_completed_non_anky",
  ]);
  assert.deepEqual(events[3].detail, {
    crossed_threshold: false,
    feedback_requested: true,
  });
});

testRun("the first chunk is due within 8 s too", async ({ after }) => {
  assert.match((await after(8001)).error, /^session died/);
});

testRun("a last chunk at 479.999 s earns no anky", async (run) => {
  assert.equal((await run.writeUntil(479_999)).is_anky, false);
  const rejected = await run.after(1000, "");
  assert.equal(rejected.is_anky, false);
  await pass(run.app, 10_000);
  const result = await run.agent.result(run.id);
  assert(result.finalized && !result.is_anky && !("anky_id" in result));
});

testRun("a chunk at 480 s earns one, and ends nothing", async (run) => {
  const crossing = await run.writeUntil(480_000);
  assert(crossing.is_anky && crossing.anky_id === null);
  assert.equal(crossing.remaining_seconds, 0);
  assert((await run.after(1000, " ")).is_anky);
  assert((await run.after(1000)).ok);
  const closing = await run.after(8001);
  assert(!closing.ok && closing.is_anky && closing.anky_id);
  assert.equal(closing.estimated_wait_seconds, 45);
  await pass(run.app, 600_000);
  const later = await run.after(0);
  assert(!later.ok && later.is_anky);
  assert.equal(later.anky_id, closing.anky_id);
  assert.equal((await run.agent.result(run.id)).elapsed_seconds, 482);
});

testRun("rejected chunks add nothing and buy no time", async (run) => {
  assert.equal((await run.after(1000, words(50))).words_total, 50);
  assert.equal((await run.after(1000, "\u0085\u3000")).error, "empty chunk");
  const large = await run.after(1000, words(51));
  assert.match(large.error, /^chunk too large/);
  assert.deepEqual([large.ok, large.words_total], [false, 50]);
  assert.match((await run.after(6001)).error, /^session died/);
  const event = (await run.agent.events(run.id))[3];
  assert.deepEqual([event.chunk_index, event.chunk_text], [2, words(51)]);
  assert.deepEqual(event.detail, {
    reason: "chunk_too_large",
    gap_seconds: 2,
    attempted_words: 51,
    max_words_per_chunk: 50,
  });
});

testRun("4 KB passes, and more is logged only up to 4 KB", async (run) => {
  assert((await run.after(1, "é".repeat(2048))).ok);
  const large = await run.after(1, `a${"😀".repeat(1024)}`);
  assert.match(large.error, /^chunk too large/);
  const events = await run.agent.events(run.id);
  assert.equal(events[2].chunk_text, `a${"😀".repeat(1023)}`);
});

testRun("words are what lies between Unicode's whitespace", async (run) => {
  const texts = ["\uFEFFa\u0085b\uFEFFc", "- —", "我又回到这里。", "\ud800"];
  const totals = [];
  for (const text of texts) totals.push((await run.after(1, text)).words_total);
  assert.deepEqual(totals, [2, 4, 5, 6]);
  assert.deepEqual(
    (await run.agent.events(run.id)).slice(1).map((event) => event.chunk_text),
    texts.map((text) => text.toWellFormed()),
  );
});

testRun("a repeat is appended, with a hint", async ({ after }) => {
  assert(!("hints" in await after(1, "the same thing")));
  const again = await after(1, "the same thing");
  assert.deepEqual([again.ok, again.words_total], [true, 6]);
  assert.deepEqual(again.hints.map(({ code }) => code), ["repeat"]);
});

testRun("seq makes a retry safe", async ({ agent, id, after }) => {
  const twice = await Promise.all([1, 2].map(() => agent.chunk(id, "one", 1)));
  assert.deepEqual(twice.map((r) => [r.ok, r.words_total, r.duplicate]), [
    [true, 1, undefined],
    [true, 1, true],
  ]);
  assert.equal((await after(1, "", 2)).ok, false);
  assert((await after(1, "two", 2)).ok);
  for (const [text, seq] of [["four", 4], ["not one", 1]]) {
    const body = { session_id: id, text, seq };
    const reply = await agent.send("POST", "session/chunk", body);
    assert.equal(reply.status, 409);
    assert.match(reply.body.error, /next chunk is seq 3/);
  }
  assert((await after(7000, "two", 2)).duplicate);
  assert.match((await after(1001, "three", 3)).error, /^session died/);
  assert.equal((await agent.result(id)).words_total, 2);
  assert((await after(1, "one", 1)).duplicate);
});

testRun("the sweeper closes a run 2 s after its deadline", async (run) => {
  await run.after(5000);
  await pass(run.app, 5000);
  await pass(run.app, 4999);
  await pass(run.app, 1);
  run.app.clock.advance(60_000);
  const result = await run.agent.result(run.id);
  assert.equal(Date.parse(result.completed_at), MORNING + 15_000);
});

testRun("a reader closes a run with no sweeper", async (run) => {
  await run.writeUntil(480_000);
  run.app.clock.advance(8000);
  assert((await run.agent.result(run.id)).alive);
  run.app.clock.advance(1000);
  assert.equal((await run.agent.result(run.id)).anky_status, "complete");
});

async function assertClosedBy(reason, { agent, id }, reply) {
  assert.match(reply.error, /^session died: it reached the limit/);
  const events = await agent.events(id);
  assert.equal(events.at(-2).detail.reason, reason);
  return events;
}

testRun("a relaxed run goes on for 2 hours and no longer", async (run) => {
  await run.writeUntil(7_200_000, 60_000);
  const reply = await run.after(1);
  await assertClosedBy("time_limit", run, reply);
  assert((await run.agent.ok(`anky/${reply.anky_id}`)).relaxed);
}, { timeout_seconds: 60 });

testRun("a run holds 1 MB and no more", async (run) => {
  let reply;
  do reply = await run.after(2000, crypto.randomUUID().repeat(113)); while (
    reply.ok
  );
  await assertClosedBy("size_limit", run, reply);
  const { writing } = await run.agent.ok(`anky/${reply.anky_id}`);
  assert(writing.length <= 2 ** 20 && writing.length > 2 ** 20 - 4096);
});

testRun("a run holds 5,000 events, rejected chunks among them", async (run) => {
  const chunk = { session_id: run.id, text: "" };
  let reply;
  do reply = await sendChunk(run.app.services, run.agent.key, chunk); while (
    reply.code === "empty_chunk"
  );
  assert.equal((await assertClosedBy("event_limit", run, reply)).length, 5000);
  await pass(run.app, 0);
  assert.deepEqual(await keysIn(run.app.services.kv, "agent_events"), []);
});
