/** Work that is overtaken at the worst moment. */
import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import { readCounters } from "@/lib/server/counters.ts";
import { sweepOrphans } from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import { sweep } from "@/lib/server/sweep.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp, type TestApp } from "@/tests/support/app.ts";
import { backupFile, bytesOf } from "@/tests/support/backups.ts";
import { assertHealthy, faultyKv, keysIn } from "@/tests/support/database.ts";
import { StandInModel } from "@/tests/support/model.ts";
import { noise } from "@/tests/support/records.ts";

/** Lets `rival` go first when parts are next read. */
function beforeReadingParts(app: TestApp, rival: () => Promise<unknown>): void {
  const { kv } = app.services;
  const getMany = kv.getMany.bind(kv);
  kv.getMany = async (keys) => {
    if (keys[0]?.[0] === "parts") {
      kv.getMany = getMany;
      await rival();
    }
    return getMany(keys);
  };
}

Deno.test("events can be read while their text is being erased", async () => {
  await using app = await createTestApp({ now: MORNING });
  const agent = await registerAgent(app);
  const chunks = [..."abcdefgh"].map((seed) =>
    noise(4000, seed).replaceAll(" ", "")
  );
  const { sessionId } = await agent.practise(chunks);
  beforeReadingParts(app, () => pass(app, 8 * DAY_MS));
  const events = await agent.events(sessionId);
  assert.equal(events.length, 11);
  assert(events.every(({ chunk_text }) => !chunk_text));
});

Deno.test("an image that is erased while it is read is a 404", async () => {
  await using model = new StandInModel();
  const env = { ...SHORT_RUNS, ...model.env, IMAGE_MODEL: "stand-in" };
  await using app = await createTestApp({ now: MORNING, env });
  const agent = await registerAgent(app);
  const { ankyId } = await agent.practise();
  await pass(app, 0);
  assert.equal((await app.client().get(`/anky/${ankyId}/image`)).status, 200);
  beforeReadingParts(app, () => agent.send("DELETE", "agent"));
  assert.equal((await app.client().get(`/anky/${ankyId}/image`)).status, 404);
});

Deno.test("an image whose parts a fast clock sweeps is made again", async () => {
  await using model = new StandInModel();
  const { kv, faults } = await faultyKv();
  const env = { ...SHORT_RUNS, ...model.env, IMAGE_MODEL: "stand-in" };
  await using app = await createTestApp({
    now: MORNING,
    env,
    overrides: { kv },
  });
  await (await registerAgent(app)).practise();
  faults.before = async (call) => {
    if (call === "read" || (await keysIn(kv, "parts")).length === 0) return;
    faults.before = undefined;
    await sweepOrphans({ kv, now: () => MORNING + DAY_MS });
  };
  await pass(app, 0);
  assert.equal(faults.before, undefined);
  await pass(app, 0);
  assert.equal((await readCounters(kv)).waiting_reflections, 0);
  await assertHealthy(app.services);
});

Deno.test("a chore that keeps failing does not stop the sweep from closing runs", async () => {
  await using app = await createTestApp({ now: MORNING });
  const { kv } = app.services;
  await (await registerAgent(app)).start();
  app.services.errors.save = () =>
    Promise.reject(new Error("It keeps failing"));
  app.clock.advance(10_000);
  await sweep(app.services);
  assert.match(app.logs.join(), /The sweep failed/);
  assert.equal((await readCounters(kv)).live_runs, 0);
});

Deno.test("a run that is sealed during a backup is restored whole", async () => {
  await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
  const agent = await registerAgent(app);
  const sessionId = await agent.write();
  const { kv } = app.services;
  const pages = kv.pages.bind(kv);
  kv.pages = async function* (selector, options) {
    yield* pages(selector, options);
    if (selector.prefix?.[0] !== "agent_sessions") return;
    await pass(app, 10_000);
    await (await registerAgent(app, "Latecomer")).practise();
  };
  const report = { progress() {}, problem: assert.fail };
  await using file = await backupFile(
    await bytesOf(createBackup(app.services, report)),
  );

  await using copy = await createTestApp({ now: app.clock.now() });
  await restoreBackup(copy.services, await checkBackup(file), { report });
  agent.app = copy;
  const texts = (await agent.events(sessionId)).map((e) => e.chunk_text);
  assert.deepEqual(texts.filter(Boolean), CHUNKS);
  assert.equal((await readCounters(copy.services.kv)).records, 1);
  await assertHealthy(copy.services);
});

/** Holds steps back until `count` have come, so that no machine is too slow to group them. */
function gatherSteps({ writer }, count) {
  const take = writer.take.bind(writer);
  const gathered = Promise.withResolvers();
  writer.take = (step) => {
    if (--count === 0) gathered.resolve();
    return gathered.promise.then(() => take(step));
  };
}

Deno.test("the largest starts share commits, and a repeated one opens one run", async () => {
  await using app = await createTestApp({ env: SHORT_RUNS, now: MORNING });
  const agents = [];
  for (let i = 0; i < 30; i++) agents.push(await registerAgent(app));
  // As JSON, each of these characters takes six bytes.
  const request = { prompt: "\x01".repeat(8000) };
  const start = (agent) =>
    agent.send("POST", "session/start", request, { "Idempotency-Key": "a" });

  gatherSteps(app.services.workers, agents.length);
  const replies = await Promise.all([...agents, ...agents].map(start));
  assert.deepEqual(
    new Set(replies.map(({ status }) => status)),
    new Set([200]),
  );
  const ids = new Set(replies.map(({ body }) => body.session_id));
  assert.equal(ids.size, 30);
  const sessions = await app.services.kv.getMany(
    [...ids].map((id) => key("agent_sessions", id)),
  );
  const commits = new Set(sessions.map(({ versionstamp }) => versionstamp));
  // A store that takes only ten checks has room for one start in a commit.
  const most = app.services.kv.maxChecks < 14 ? 30 : 5;
  assert.ok(commits.size <= most, `${commits.size} commits`);
  await assertHealthy(app.services);
});
