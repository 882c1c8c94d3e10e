/** Quotas and a full disk close the door to new runs, and to nothing else. */
import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import { measureUsage, readUsage } from "@/lib/server/accounts/quota.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";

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
