import assert from "node:assert/strict";
import { MINUTE_MS } from "@/lib/record/time.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { assertHealthy, keysIn } from "@/tests/support/database.ts";

Deno.test("in a rush, runs are reflected first and their events deleted later", async () => {
  const env = { ...SHORT_RUNS, RATE_LIMITS: "off" };
  await using app = await createTestApp({ now: MORNING, env });
  const { kv } = app.services;
  const runs = await Promise.all(Array.from({ length: 24 }, async () => {
    const agent = await registerAgent(app);
    return { agent, id: await agent.start() };
  }));
  for (const text of CHUNKS) {
    app.clock.advance(5000);
    await Promise.all(runs.map(({ agent, id }) => agent.chunk(id, text)));
  }
  await pass(app, 10_000);
  assert((await keysIn(kv, "agent_events")).length > 0);
  for (const { agent, id } of runs) {
    assert.equal((await agent.result(id)).anky_status, "complete");
  }
  await assertHealthy(app.services);

  await pass(app, MINUTE_MS);
  assert.deepEqual(await keysIn(kv, "agent_events"), []);
  assert.deepEqual(await keysIn(kv, "jobs"), []);
  assert.equal((await runs[0].agent.events(runs[0].id)).length, 6);
});
