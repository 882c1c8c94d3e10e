import assert from "node:assert/strict";
import {
  Client,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import {
  CHUNKS,
  MORNING,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";

Deno.test("a client with no key registers and finishes a run", async () => {
  await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
  const client = new Client({ name: "test", version: "1.0.0" });
  await client.connect(
    new StreamableHTTPClientTransport(new URL("/mcp", app.serve())),
  );
  const attempt = (name, input) => client.callTool({ name, arguments: input });
  const { tools } = await client.listTools();
  assert.deepEqual(
    tools.filter((tool) => !tool.inputSchema.properties.api_key)
      .map(({ name }) => name),
    ["register"],
  );
  assert.deepEqual(
    tools.filter((tool) => tool.annotations.destructiveHint)
      .map(({ name }) => name),
    ["save_observation"],
  );
  const keyless = await attempt("start_session", {});
  assert(keyless.isError && /call register/.test(keyless.content[0].text));
  const wrong = await attempt("list_runs", { api_key: "anky_wrong" });
  assert(wrong.isError && /unknown here/.test(wrong.content[0].text));

  const { api_key } = (await attempt("register", { name: "Reed" }))
    .structuredContent;
  const call = async (name, input = {}) =>
    (await attempt(name, { ...input, api_key })).structuredContent;
  const { session_id } = await call("start_session");
  for (const text of CHUNKS) {
    app.clock.advance(5000);
    await call("write_chunk", { session_id, text });
  }
  app.clock.advance(9000);
  const { anky_id } = await call("get_result", { session_id });
  assert.equal((await call("get_anky", { anky_id })).writing, CHUNKS.join(" "));
  await call("save_observation", { anky_id, text: "I hoard." });
  assert.equal((await call("list_runs")).streak.current, 1);
  assert(!app.logs.join().includes(api_key));
  await client.close();
});

function postBatch(app, count, name, input) {
  const batch = Array.from({ length: count }, (_, id) => ({
    jsonrpc: "2.0",
    id,
    method: "tools/call",
    params: { name, arguments: input },
  }));
  return app.client().post("/mcp", batch, {
    Accept: "application/json, text/event-stream",
  });
}

const occurrences = (body, word) => JSON.stringify(body).split(word).length - 1;

Deno.test("a batch has at most 10 messages, and stops after 1 MB of replies", async () => {
  await using app = await createTestApp({ now: MORNING });
  const agent = await registerAgent(app);
  const session_id = await agent.write(Array(150).fill("a".repeat(4000)));
  const input = { session_id, api_key: agent.key };

  const long = await postBatch(app, 11, "get_events", input);
  assert.deepEqual([long.status, long.body.code], [413, "too_large"]);
  const { body } = await postBatch(app, 10, "get_events", input);
  assert.equal(occurrences(body, "Call it alone"), 8);
  const small = await postBatch(app, 10, "get_result", input);
  assert.equal(occurrences(small.body, "structuredContent"), 10);
});

Deno.test("registering by MCP meets the same limit", async () => {
  await using app = await createTestApp();
  for (let i = 0; i < 3; i++) {
    await postBatch(app, 10, "register", { name: "a" });
  }
  const { body } = await postBatch(app, 2, "register", { name: "a" });
  assert.equal(occurrences(body, "rate_limited"), 2);
});
