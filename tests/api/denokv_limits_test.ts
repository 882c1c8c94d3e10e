/** A denokv server takes 10 checks in a commit, where Deno's own take 100. */
import assert from "node:assert/strict";
import { Kv } from "@/lib/server/store/kv.ts";
import { maxChecksOf } from "@/lib/server/store/open.ts";
import { MORNING, registerAgent, SHORT_RUNS } from "../support/agent.ts";
import { createTestApp } from "../support/app.ts";
import { assertHealthy, emptyStore, keysIn } from "../support/database.ts";
import { noise, storeRecords } from "../support/records.ts";

async function appOnDenokv() {
  const store = await emptyStore();
  const commit = store.commit.bind(store);
  store.commit = (op) =>
    op.checks.length > 10
      ? Promise.reject(new Error("TooManyChecks"))
      : commit(op);
  store.maxChecks = maxChecksOf("http://127.0.0.1:4512");
  store.resendsForMs = 60_000;
  const overrides = { kv: new Kv(store) };
  return createTestApp({ env: SHORT_RUNS, now: MORNING, overrides });
}

Deno.test("a backlog is stored on denokv, and its account erased", async () => {
  await using app = await appOnDenokv();
  const client = await app.signIn();
  await storeRecords(client, Array(12).fill({ text: noise(30_000) }));
  assert.equal((await client.delete("/api/me")).status, 200);
  assert.deepEqual(await keysIn(app.services.kv, "records"), []);
  await assertHealthy(app.services);
});

Deno.test("many runs take chunks at once on denokv, and are erased", async () => {
  await using app = await appOnDenokv();
  const agent = await registerAgent(app);
  const ids = [];
  while (ids.length < 15) ids.push(await agent.start());
  const replies = await Promise.all(ids.map((id) => agent.chunk(id, "Here.")));
  assert(replies.every(({ ok }) => ok));
  assert.equal((await agent.send("DELETE", "agent")).status, 200);
  assert.deepEqual(await keysIn(app.services.kv, "agent_sessions"), []);
  await assertHealthy(app.services);
});
