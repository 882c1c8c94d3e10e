/** A remote database's client resends a commit whose answer it missed. */
import assert from "node:assert/strict";
import { Kv } from "@/lib/server/store/kv.ts";
import { MORNING, registerAgent, SHORT_RUNS } from "../support/agent.ts";
import { createTestApp, type TestApp } from "../support/app.ts";
import { assertHealthy, emptyStore } from "../support/database.ts";
import { sentRecord, storeRecords } from "../support/records.ts";

async function appThatResendsEverything(): Promise<TestApp> {
  const store = await emptyStore();
  const commit = store.commit.bind(store);
  store.commit = (op) => commit(op).then(() => commit(op));
  store.resendsForMs = 60_000;
  const overrides = { kv: new Kv(store) };
  return createTestApp({ env: SHORT_RUNS, now: MORNING, overrides });
}

Deno.test("a link and a code sign in, and each mail counts once", async () => {
  await using app = await appThatResendsEverything();
  for (let i = 0; i < 4; i++) await app.signIn("writer@example.com");
  const client = app.client();
  await client.post("/api/auth/request", { email: "writer@example.com" });
  const { code } = app.lastMail();
  assert.equal((await client.post("/api/auth/code", { code })).status, 200);
});

Deno.test("a writer's changes are made once, and answered as made", async () => {
  await using app = await appThatResendsEverything();
  const client = await app.signIn();
  await client.put("/api/weapon", { name: "Thunder", shot: {} });
  assert.equal((await client.get("/api/weapons")).body.weapons.length, 1);
  const { status, body } = await client.post("/api/session", sentRecord());
  assert.equal(status, 201);
  assert.equal((await client.delete(`/api/sessions/${body.id}`)).status, 200);
  await assertHealthy(app.services);
});

Deno.test("the fullest commit has room for its receipt", async () => {
  await using app = await appThatResendsEverything();
  const client = await app.signIn();
  await storeRecords(client, Array(100).fill({}));
  assert.equal((await client.delete("/api/me")).status, 200);
  await assertHealthy(app.services);
});

Deno.test("an agent's run and feedback are stored once", async () => {
  await using app = await appThatResendsEverything();
  const agent = await registerAgent(app);
  const { sessionId, ankyId } = await agent.practise();
  assert.equal((await agent.events(sessionId)).length, 6);
  assert.equal((await agent.ok(`anky/${ankyId}`)).status, "complete");
  assert.equal((await agent.ok("agent/runs")).runs.length, 1);
  await agent.ok("feedback", { content: "Thank you." });
  await assertHealthy(app.services);
});
