/** An agent's quota, the allowance that agents share, and a full disk. */
import assert from "node:assert/strict";
import { parseSettings } from "@/lib/server/settings.ts";
import { DAY_MS } from "@/lib/record/time.ts";
import { allowedBytes, readAllowance } from "@/lib/server/agents/allowance.ts";
import { MB, measureUsage, readUsage } from "@/lib/server/accounts/quota.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { dump } from "@/tests/support/database.ts";
import { storeRecords } from "@/tests/support/records.ts";

const noisyChunks = (length) =>
  Array.from(
    { length },
    () => crypto.getRandomValues(new Uint8Array(3000)).toBase64(),
  );

async function refusal(reply) {
  const { status, body } = await reply;
  return [status, body.code];
}

for (const [kind, target] of [["finished", "15"], ["unfinished", "480"]]) {
  Deno.test(`an agent's ${kind} runs fill its quota`, async () => {
    const env = {
      PRACTICE_TARGET_SECONDS: target,
      STORAGE_PER_AGENT_MB: "0.1",
    };
    await using app = await createTestApp({ now: MORNING, env });
    const [agent, other] = [await registerAgent(app), await registerAgent(app)];
    await agent.practise(noisyChunks(20));
    // The run that crosses the line is kept whole.
    const chunks = noisyChunks(20);
    const { sessionId } = await agent.practise(chunks);
    const events = await agent.events(sessionId);
    assert.deepEqual(events.flatMap((e) => e.chunk_text ?? []), chunks);

    const { status, body } = await agent.send("POST", "session/start", {});
    assert.deepEqual([status, body.code], [507, "quota_exceeded"]);
    assert.match(body.error, /0.1 MB.*STORAGE_PER_AGENT_MB/);
    await other.start();

    // The text of a run that fell short is erased after a week.
    await pass(app, 8 * DAY_MS);
    const later = await agent.send("POST", "session/start", {});
    assert.equal(later.status, kind === "finished" ? 507 : 200);
    const author = `agent:${agent.id}`;
    assert.equal(
      await readUsage(app.services, author),
      await measureUsage(app.services, author),
    );
  });
}

Deno.test("on a nearly full disk, live runs finish and nothing new begins", async () => {
  await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
  const agent = await registerAgent(app);
  const id = await agent.start();
  app.services.kv.store.isNearlyFull = () => true;
  for (const path of ["session/start", "register", "feedback"]) {
    const reply = agent.send("POST", path, { name: "a", content: "b" });
    assert.deepEqual(await refusal(reply), [507, "disk_full"], path);
  }
  for (const text of CHUNKS) {
    app.clock.advance(5000);
    assert((await agent.chunk(id, text)).ok);
  }
  await pass(app, 10_000);
  const { anky_id } = await agent.result(id);
  assert.equal((await agent.ok(`anky/${anky_id}`)).writing, CHUNKS.join(" "));
  assert.equal((await agent.send("DELETE", "agent")).status, 200);
});

/** The bytes that agents use, which must be what measuring them afresh finds. */
async function usedByAgents({ services }) {
  const { used } = await readAllowance(services);
  await services.kv.deleteAll(["agent_usage"]);
  await services.kv.deleteAll(["usage"]);
  assert.equal((await readAllowance(services)).used, used);
  return used;
}

Deno.test("a flood on open runs uses up the agents' allowance, and writers keep their room", async () => {
  const env = { STORAGE_FOR_AGENTS_MB: "1" };
  await using app = await createTestApp({ now: MORNING, env });
  const agents = [];
  for (let i = 0; i < 3; i++) agents.push(await registerAgent(app));
  const runs = [];
  for (let i = 0; i < 12; i++) {
    runs.push([agents[i % 3], await agents[i % 3].start()]);
  }
  const kept = await Promise.all(runs.map(async ([agent, id]) => {
    for (const chunks = [];;) {
      const [text] = noisyChunks(1);
      const reply = await agent.chunk(id, text);
      if (reply.ok) chunks.push(text);
      else return assert.match(reply.error, /storage.*used up/) ?? chunks;
    }
  }));
  const stored = (await dump(app.services.kv)).length;
  assert(stored > 0.8 * MB && stored < 1.2 * MB, `${stored} bytes`);
  for (const path of ["session/start", "register"]) {
    const { status, body } = await agents[0].send("POST", path, { name: "a" });
    assert.equal(status, 507);
    assert.match(body.error, /STORAGE_FOR_AGENTS_MB/);
  }
  await storeRecords(await app.signIn(), [{ id: "still-room" }]);

  const events = await runs[0][0].events(runs[0][1]);
  assert.deepEqual(events.flatMap((e) => e.chunk_text ?? []), kept[0]);
  assert.equal(events.at(-2).detail.reason, "storage_limit");
  await usedByAgents(app);
  await agents[1].send("DELETE", "agent");
  await agents[2].send("DELETE", "agent");
  assert((await agents[0].chunk(await agents[0].start(), "Room again.")).ok);
  await usedByAgents(app);
  await agents[0].send("DELETE", "agent");
  assert.equal(await usedByAgents(app), 0);
});

Deno.test("new runs are refused before live ones are", async () => {
  const env = { ...SHORT_RUNS, STORAGE_FOR_AGENTS_MB: "0.25" };
  await using app = await createTestApp({ now: MORNING, env });
  const agent = await registerAgent(app);
  const { ankyId } = await agent.practise();
  await agent.ok(`anky/${ankyId}/observation`, { text: "I take up room." });
  const id = await agent.start();
  while (await usedByAgents(app) < 0.92 * 2 ** 18) {
    assert((await agent.chunk(id, noisyChunks(1)[0])).ok);
  }
  assert.equal((await agent.send("POST", "session/start", {})).status, 507);
  assert((await agent.chunk(id, CHUNKS[0])).ok);
});

Deno.test("by default agents get 2,000 MB, or a quarter of the room on a file's disk", () => {
  const allowed = (env, free, used = 0) =>
    allowedBytes(parseSettings(env), used * MB, () => free * MB) / MB;
  assert.equal(allowed({}, 100_000), 2000);
  assert.equal(allowed({}, 400), 100);
  assert.equal(allowed({}, 300, 100), 100);
  assert.equal(allowed({ KV_PATH: "postgres://localhost/site" }, 400), 2000);
  assert.equal(allowed({ STORAGE_FOR_AGENTS_MB: "300" }, 400), 300);
});
