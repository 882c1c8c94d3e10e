import assert from "node:assert/strict";
import { HOUR_MS } from "@/lib/record/time.ts";
import { sendChunk } from "@/lib/server/agents/api/chunks.ts";
import { readCounters } from "@/lib/server/counters.ts";
import { runOverdueWork } from "@/lib/server/agents/jobs/mod.ts";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import { openFile } from "@/lib/server/upkeep/file_range.ts";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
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
import {
  assertHealthy,
  failAfterCommits,
  faultyKv,
  keysIn,
} from "@/tests/support/database.ts";
import { StandInModel } from "@/tests/support/model.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const openApp = (options = {}) =>
  createTestApp({ now: MORNING, env: SHORT_RUNS, ...options });

async function assertSettled({ services }, records) {
  const counts = await readCounters(services.kv);
  assert.deepEqual(
    [counts.records, counts.live_runs, counts.waiting_reflections],
    [records, 0, 0],
  );
  assert.deepEqual(await keysIn(services.kv, "agent_events"), []);
  await assertHealthy(services);
}

Deno.test("a live run survives a restart", async () => {
  await using app = await openApp({ file: true });
  const agent = await registerAgent(app);
  const id = await agent.write(CHUNKS.slice(0, 2));
  await app.restart();
  await pass(app, 7000);
  assert((await agent.chunk(id, CHUNKS[2], 3)).is_anky);
  await app.restart();
  await pass(app, HOUR_MS);
  const { anky_id } = await agent.result(id);
  assert.equal((await agent.ok(`anky/${anky_id}`)).writing, CHUNKS.join(" "));
});

Deno.test("two instances that race give one record and one reflection", async () => {
  await using model = new StandInModel();
  const env = { ...SHORT_RUNS, ...model.env, MODEL_CALLS_AT_ONCE: "20" };
  await using first = await openApp({ env });
  const second = await secondInstance(first);
  const both = (work) => Promise.all([first, second].map(work));

  const runs = [];
  for (let i = 0; i < 8; i++) {
    const agent = await registerAgent(first);
    const on = (app) => new TestAgent(app, agent.id, agent.key);
    runs.push({ id: await agent.start(), on });
  }
  const everyRun = (work) =>
    Promise.all(runs.map(({ id, on }) => both((app) => work(on(app), id))));
  const everyRound = () => both(({ services }) => runOverdueWork(services));

  for (const [i, text] of CHUNKS.entries()) {
    first.clock.advance(5000);
    const [replies] = await Promise.all([
      everyRun((agent, id) => agent.chunk(id, text, i + 1)),
      everyRound(),
    ]);
    for (const pair of replies) {
      assert.deepEqual(pair.map((r) => r.duplicate).sort(), [true, undefined]);
    }
  }
  first.clock.advance(10_000);
  const [late, results] = await Promise.all([
    everyRun((agent, id) => agent.chunk(id, "too late")),
    everyRun((agent, id) => agent.result(id)),
    everyRound(),
  ]);
  await everyRound();

  for (const [i, { id, on }] of runs.entries()) {
    const ids = new Set([...late[i], ...results[i]].map((r) => r.anky_id));
    assert.equal(ids.size, 1);
    const anky = await on(second).ok(`anky/${[...ids][0]}`);
    assert.equal(anky.writing, CHUNKS.join(" "));
    assert.equal(anky.reflection_source, "model");
    assert.equal((await on(first).events(id)).length, 6);
  }
  assert.equal(model.calls.length, runs.length);
  await assertSettled(first, runs.length);
});

Deno.test("a chunk that came in time wins, however long it waits", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await openApp({ overrides: { kv } });
  const agent = await registerAgent(app);
  const id = await agent.start();
  const stall = Promise.withResolvers();
  faults.before = (call) => call === "commit" ? stall.promise : undefined;
  app.clock.advance(8000);
  const chunk = sendChunk(app.services, agent.key, {
    session_id: id,
    text: "a",
  });
  const sweep = pass(app, 3000);
  await keysIn(kv, "jobs");
  stall.resolve();
  await sweep;
  assert((await chunk).ok);
  assert((await agent.result(id)).alive);
});

Deno.test("silence counts from a reply that the server held up", async () => {
  for (const [silentMs, isAlive] of [[8000, true], [8001, false]]) {
    const { kv, faults } = await faultyKv();
    await using app = await openApp({ overrides: { kv } });
    const agent = await registerAgent(app);
    const id = await agent.start();
    faults.before = (call) => {
      if (call === "commit") app.clock.advance(9000);
    };
    assert((await agent.chunk(id, CHUNKS[0])).ok);
    faults.before = () => {};
    await pass(app, 7000);
    assert((await agent.result(id)).alive);
    app.clock.advance(silentMs - 7000);
    assert.equal((await agent.chunk(id, CHUNKS[1])).ok, isAlive);
  }
});

Deno.test("closing and sealing finish after a fault at any commit", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await openApp({ overrides: { kv } });
  const agent = await registerAgent(app);
  // Long enough, and random enough, to be stored in parts.
  const chunks = Array.from(
    { length: 12 },
    () => crypto.getRandomValues(new Uint8Array(3000)).toBase64(),
  );
  let commits = 0;
  do {
    app.logs.length = 0;
    const id = await agent.write(chunks);
    faults.before = failAfterCommits(commits++);
    await pass(app, 10_000);
    faults.before = undefined;
    await pass(app, HOUR_MS);
    await assertSettled(app, commits);
    const events = await agent.events(id);
    assert.deepEqual(events.slice(1, -2).map((e) => e.chunk_text), chunks);
  } while (app.logs.length > 0);
  // The close, the seal, and no fault.
  assert(commits >= 3);
});

Deno.test("a restored backup has its keys, its ankys and its unfinished work", async () => {
  await using app = await openApp();
  const agent = await registerAgent(app);
  const { ankyId } = await agent.practise();
  const anky = await agent.ok(`anky/${ankyId}`);
  const open = await agent.write();
  await app.client().post("/api/feedback", { content: "More gold." });

  using folder = temporaryFolder();
  const path = `${folder.path}/backup`;
  const report = { progress() {}, problem: assert.fail };
  await Deno.writeFile(
    path,
    ReadableStream.from(createBackup(app.services, report)),
  );
  await using copy = await openApp({ now: app.clock.now() });
  await using file = await openFile(path);
  await restoreBackup(copy.services, await checkBackup(file), { report });
  assert.deepEqual(
    await readCounters(copy.services.kv),
    await readCounters(app.services.kv),
  );

  agent.app = copy;
  assert.deepEqual(await agent.ok(`anky/${ankyId}`), anky);
  await pass(copy, 10_000);
  await assertSettled(copy, 2);
  assert.equal((await agent.result(open)).anky_status, "complete");
});
