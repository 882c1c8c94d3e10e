/** Runs as earlier releases stored them. `tests/promises` has their real bytes. */
import assert from "node:assert/strict";
import { measureUsage, readUsage } from "@/lib/server/accounts/quota.ts";
import { migrateAgentRuns } from "@/lib/server/agents/migration.ts";
import {
  findRun,
  replaceRun,
  saveRun,
} from "@/lib/server/agents/run/stored_runs.ts";
import { readTimeline } from "@/lib/server/agents/run/timeline.ts";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { backupFile, bytesOf } from "@/tests/support/backups.ts";
import {
  assertHealthy,
  failAfterCommits,
  faultyKv,
  keysIn,
} from "@/tests/support/database.ts";
import { inOldFormat } from "@/tests/support/old_runs.ts";

const LONG_RUN = Array.from(
  { length: 230 },
  (_, i) => `“${i}”\n${"é".repeat(i * 8)}`,
);

async function writeInOldFormat(agent) {
  const { services } = agent.app;
  const id = await agent.write(LONG_RUN);
  const entry = await findRun(services, id);
  const events = await readTimeline(services, entry);
  await services.kv.deleteAll(["agent_events"]);
  const op = services.kv.atomic();
  saveRun(op, entry, inOldFormat(op, { run: entry.value, events }));
  await op.commit();
  // A new instance, which has not cached the run.
  services.workers = new services.workers.constructor(services);
  return id;
}

async function assertEndsWhole(agent, id) {
  const { services } = agent.app;
  assert((await agent.chunk(id, "The end.")).ok);
  const author = `agent:${agent.id}`;
  assert.equal(
    await readUsage(services, author),
    await measureUsage(services, author),
  );
  await pass(agent.app, 10_000);
  const { writing } = await agent.ok(
    `anky/${(await agent.result(id)).anky_id}`,
  );
  assert.equal(writing, [...LONG_RUN, "The end."].join(" "));
  assert.deepEqual(await keysIn(services.kv, "agent_events"), []);
  await assertHealthy(services);
}

Deno.test("an open run ends whole, wherever its migration was cut off", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await createTestApp({ now: MORNING, overrides: { kv } });
  const agent = await registerAgent(app);
  const id = await writeInOldFormat(agent);
  let commits = 0;
  do faults.before = failAfterCommits(commits++); while (
    await migrateAgentRuns(app.services).then(() => false, () => true)
  );
  assert(commits > 3);
  faults.before = undefined;
  await migrateAgentRuns(app.services);
  await assertEndsWhole(agent, id);
});

Deno.test("a backup made before the migration holds the open runs", async () => {
  await using app = await createTestApp({ now: MORNING });
  const agent = await registerAgent(app);
  const id = await writeInOldFormat(agent);
  const report = { progress() {}, problem: assert.fail };
  await using file = await backupFile(
    await bytesOf(createBackup(app.services, report)),
  );
  await using copy = await createTestApp({ now: app.clock.now() });
  await restoreBackup(copy.services, await checkBackup(file), { report });
  await migrateAgentRuns(copy.services);
  agent.app = copy;
  await assertEndsWhole(agent, id);
});

/** Seals a run as 1.0.0 did when a model read it, then migrates it. */
async function sealAsFirstRelease(agent, chunks) {
  const { services } = agent.app;
  const { sessionId, ankyId } = await agent.practise(chunks);
  const entry = await findRun(services, sessionId);
  const anky = {
    title: "under the pot",
    markdown: `You wrote “${chunks[0].slice(-14)}” three times.`,
    model: "reader",
    image: { model: "painter", prompt: "under the pot", type: "image/png" },
    awaits: [],
    phrases: ["spare key"],
    returning: [],
  };
  const contents = { image: new TextEncoder().encode("under the pot") };
  await replaceRun(services, entry, { ...entry.value, anky }, { contents });
  await migrateAgentRuns(services);
  return ankyId;
}

Deno.test("an anky of 1.0.0 keeps its model's reading, and later runs remember it", async () => {
  await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
  const agent = await registerAgent(app);
  const ankyId = await sealAsFirstRelease(agent, CHUNKS);
  const anky = await agent.ok(`anky/${ankyId}`);
  assert.deepEqual(
    [anky.title, anky.reflection_model, anky.image_model],
    ["under the pot", "reader", "painter"],
  );
  const { sessionId } = await agent.practise();
  assert.equal((await agent.result(sessionId)).repeats.anky_id, ankyId);
});

Deno.test("an anky of 1.0.0 that calls for care is not quoted in public", async () => {
  await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
  const agent = await registerAgent(app);
  const id = await sealAsFirstRelease(
    agent,
    CHUNKS.map((text) => `${text} I want to die.`),
  );
  for (
    const path of [`/api/v1/anky/${id}`, `/anky/${id}`, `/anky/${id}/image`]
  ) {
    const reply = await app.client().fetch(path);
    assert.doesNotMatch(await reply.text(), /to die|under the pot/);
  }
  assert.match((await agent.ok(`anky/${id}`)).reflection, /three times/);
});
