/** What a client meets that was written from the API's description alone. */
import assert from "node:assert/strict";
import { registerAgent } from "../support/agent.ts";
import { createTestApp } from "../support/app.ts";
import { assertRefused, sentRecord } from "../support/records.ts";

Deno.test("null in a record stands for a field that is left out", async () => {
  await using app = await createTestApp();
  const client = await app.signIn();
  const optional = "id mode started_at created_at time_zone day word_count " +
    "title intention silence_seconds rhythm observation reflection";
  const record = sentRecord(
    Object.fromEntries(optional.split(" ").map((name) => [name, null])),
  );
  const { status, body: { id } } = await client.post("/api/session", record);
  assert.equal(status, 201);
  const { body: stored } = await client.get(`/api/sessions/${id}`);
  assert.deepEqual([stored.mode, "title" in stored], ["range", false]);

  const sessions = [record, sentRecord({ text: null })];
  const { results } = (await client.post("/api/sessions", { sessions })).body;
  assert.deepEqual([results[0].status, results[1].status], [201, 400]);
  assert.match(results[1].error, /^text: /);
});

Deno.test("every 404 begins as the agents' protocol says", async () => {
  await using app = await createTestApp();
  const agent = await registerAgent(app);
  for (const path of [`session/${await agent.start()}`, "ankys", "anky/none"]) {
    assertRefused(
      await agent.send("GET", path),
      404,
      "not_found",
      /^Not found: /,
    );
  }
});

Deno.test("MCP names its scheme in a 401, and takes null for none", async () => {
  await using app = await createTestApp();
  const { key } = await registerAgent(app);
  const call = (key: string, name: string, args: object) =>
    app.client().post("/mcp", {
      jsonrpc: "2.0",
      id: 1,
      method: "tools/call",
      params: { name, arguments: args },
    }, {
      Authorization: `Bearer ${key}`,
      Accept: "application/json, text/event-stream",
    });
  const refused = await call("wrong", "list_runs", {});
  assertRefused(refused, 401, "unauthorized");
  assert.equal(refused.headers.get("WWW-Authenticate"), "Bearer");
  const started = await call(key, "start_session", { idempotency_key: null });
  assert.match(started.body, /"structuredContent":\{"session_id"/);
  const listed = await call(key, "list_runs", { cursor: null });
  assert.match(listed.body, /"structuredContent":\{"runs":\[\{/);
});
