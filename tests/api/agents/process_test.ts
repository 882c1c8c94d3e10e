/** The real server, with its real timers, in a process of its own. */
import assert from "node:assert/strict";
import { HOUR_MS } from "@/lib/record/time.ts";
import { readCounters } from "@/lib/server/counters.ts";
import { pass, TestAgent } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { assertHealthy, emptyDatabase } from "@/tests/support/database.ts";
import { StandInModel } from "@/tests/support/model.ts";
import { serverCommand, ServerProcess } from "@/tests/support/process.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

Deno.test("kill -9 under load loses no acknowledged chunk", async () => {
  using folder = temporaryFolder();
  await using model = new StandInModel();
  const env = {
    KV_PATH: await emptyDatabase(`${folder.path}/test.db`),
    PRACTICE_TARGET_SECONDS: "0.001",
    RATE_LIMITS: "off",
  };
  await using server = new ServerProcess(serverCommand(), {
    cwd: folder.path,
    env: { ...env, ...model.env },
  });
  await server.ready();
  const post = async (path, body, key = "") =>
    (await fetch(`${server.url}/api/v1/${path}`, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-API-Key": key },
      body: JSON.stringify(body),
    })).json();
  const { agent_id, api_key } = await post("register", { name: "Crowd" });

  const acknowledged = new Map();
  async function write(timeout_seconds, chunks) {
    const started = await post("session/start", { timeout_seconds }, api_key);
    const { session_id } = started;
    if (!session_id) return;
    const texts = [];
    acknowledged.set(session_id, texts);
    while (texts.length < chunks) {
      const text = `thought ${crypto.randomUUID()}`;
      const reply = await post("session/chunk", { session_id, text }, api_key);
      if (!reply.ok) return;
      texts.push(text);
    }
  }
  // Some write on and on. Others keep finishing, so there is sealing to cut off.
  const writers = Array.from({ length: 24 }, async (_, i) => {
    while (true) await (i < 20 ? write(60, Infinity) : write(0.5, 8));
  });
  const crowd = Promise.allSettled(writers);
  // No one reads, so only the server's own timers can have got this far.
  const asked = Promise.withResolvers();
  model.chat = () => (asked.resolve(), model.silence());
  await asked.promise;
  await server.stop("SIGKILL");
  await crowd;

  await using app = await createTestApp({ env });
  await pass(app, HOUR_MS);
  const { live_runs, waiting_reflections } = await readCounters(
    app.services.kv,
  );
  assert.deepEqual([live_runs, waiting_reflections], [0, 0]);
  const agent = new TestAgent(app, agent_id, api_key);
  for (const [id, texts] of acknowledged) {
    const stored = (await agent.events(id)).flatMap((e) => e.chunk_text ?? []);
    assert.deepEqual(stored.slice(0, texts.length), texts);
    assert(stored.length <= texts.length + 1);
    assert((await agent.result(id)).finalized);
  }
  await assertHealthy(app.services);
});
