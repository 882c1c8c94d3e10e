/** What one agent can do to a real server whose memory is capped. */
import assert from "node:assert/strict";
import { serverCommand, ServerProcess } from "@/tests/support/process.ts";

const HEAP_CAP = "--max-old-space-size=192";

for (const runtime of ["deno", "node"]) {
  Deno.test(`on ${runtime}, an agent meets its quota and MCP's caps`, async () => {
    await using server = new ServerProcess(serverCommand(runtime), {
      env: {
        KV_PATH: ":memory:",
        PRACTICE_TARGET_SECONDS: "0.001",
        STORAGE_PER_AGENT_MB: "0.5",
        NODE_OPTIONS: HEAP_CAP,
        DENO_V8_FLAGS: HEAP_CAP,
      },
    });
    await server.ready();
    const headers = {
      "content-type": "application/json",
      accept: "application/json, text/event-stream",
    };
    const send = async (path, body) => {
      const init = body && { method: "POST", body: JSON.stringify(body) };
      return (await fetch(server.url + path, { ...init, headers })).text();
    };
    const call = async (path, body) =>
      JSON.parse(await send(`/api/v1/${path}`, body));
    headers["x-api-key"] = (await call("register", { name: "Flood" })).api_key;

    const { session_id } = await call("session/start", { timeout_seconds: 60 });
    let reply;
    do {
      const text = crypto.getRandomValues(new Uint8Array(3000)).toBase64();
      reply = await call("session/chunk", { session_id, text });
    } while (reply.ok);
    assert.match(reply.error, /limit of 1 MB/);
    assert.equal((await call(`anky/${reply.anky_id}`)).status, "complete");
    assert.equal((await call("session/start", {})).code, "quota_exceeded");

    const params = { name: "get_events", arguments: { session_id } };
    const batch = (length) =>
      send(
        "/mcp",
        Array.from(
          { length },
          (_, id) => ({ jsonrpc: "2.0", id, method: "tools/call", params }),
        ),
      );
    assert.match(await batch(100), /at most 10 messages/);
    assert.equal((await batch(10)).match(/Call it alone/g).length, 9);
  });
}
