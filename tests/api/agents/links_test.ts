import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import {
  CHUNKS,
  MORNING,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { assertHealthy, dump, keysIn } from "@/tests/support/database.ts";

function testLink(name, body) {
  Deno.test(name, async () => {
    const env = { ...SHORT_RUNS, RATE_LIMITS: "off" };
    await using app = await createTestApp({ now: MORNING, env });
    const [agent, writer] = [await registerAgent(app), await app.signIn()];
    const link = (api_key) => writer.post("/api/agents", { api_key });
    assert.deepEqual((await link(` ${agent.key}\n`)).body, {
      id: agent.id,
      name: "Quill",
    });
    const listed = async () => (await writer.get("/api/agents")).body.agents;
    const path = `/api/agents/${agent.id}`;
    await body({ app, agent, writer, link, listed, path });
    await assertHealthy(app.services);
  });
}

testLink("a writer reads a linked agent's streak and runs", async (t) => {
  await t.agent.practise(CHUNKS.slice(0, 1));
  t.app.clock.advance(8 * DAY_MS);
  const { ankyId } = await t.agent.practise();
  await t.agent.ok(`anky/${ankyId}/observation`, { text: "I hoard." });
  await t.agent.practise(CHUNKS.slice(0, 2));
  await t.agent.write(CHUNKS.slice(2));

  const { body } = await t.writer.get(`${t.path}/runs?limit=3`);
  const rest = await t.writer.get(`${t.path}/runs?cursor=${body.cursor}`);
  assert.deepEqual([...body.runs, ...rest.body.runs].map((r) => r.writing), [
    CHUNKS[2],
    CHUNKS.slice(0, 2).join(" "),
    CHUNKS.join(" "),
    null,
  ]);
  const { title, reflection } = await t.agent.ok(`anky/${ankyId}`);
  const run = body.runs[2];
  assert.deepEqual(
    [run.title, run.reflection, run.observation, body.streak.current],
    [title, reflection, "I hoard.", 1],
  );
  assert(!(await dump(t.app.services.kv)).includes(t.agent.key));
});

testLink("a link is made once, is the writer's own, and can end", async (t) => {
  await t.link(t.agent.key);
  assert.deepEqual(await t.listed(), [{ id: t.agent.id, name: "Quill" }]);
  assert.equal((await t.link("anky_wrong")).status, 404);
  const stranger = await t.app.signIn("stranger@example.com");
  assert.deepEqual((await stranger.get("/api/agents")).body, { agents: [] });
  assert.equal((await stranger.get(`${t.path}/runs`)).status, 404);
  assert.equal((await stranger.send("DELETE", t.path)).status, 404);

  assert.equal((await t.writer.send("DELETE", t.path)).status, 200);
  assert.equal((await t.writer.get(`${t.path}/runs`)).status, 404);
  await t.agent.start();
});

testLink("a link ends with the key that made it", async (t) => {
  t.agent.key = (await t.agent.ok("agent/key", {})).api_key;
  await t.agent.ok("agent/runs");
  assert.equal((await t.writer.get(`${t.path}/runs`)).status, 404);
  await t.link(t.agent.key);
  assert.equal((await keysIn(t.app.services.kv, "agent_links")).length, 1);
  await t.agent.send("DELETE", "agent");
  assert.deepEqual(await t.listed(), []);
});

testLink(
  "an account that is erased takes its links, and no agent",
  async (t) => {
    await t.writer.send("DELETE", "/api/me");
    assert.deepEqual(await keysIn(t.app.services.kv, "agent_links"), []);
    await t.agent.start();
  },
);

testLink("a writer links 50 agents and no more", async (t) => {
  const statuses = [];
  for (let i = 0; i < 50; i++) {
    statuses.push((await t.link((await registerAgent(t.app)).key)).status);
  }
  assert.deepEqual(statuses.slice(-2), [200, 409]);
});
