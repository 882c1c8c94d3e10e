/** The writer's tools on `/mcp`, through the protocol's own client. */
import assert from "node:assert/strict";
import {
  Client,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import { DAY_MS } from "@/lib/record/time.ts";
import { createTestApp } from "../support/app.ts";
import { turnOn } from "../support/encryption.ts";
import { NOON, storeRecords } from "../support/records.ts";
import { openVisitedSite, VISITORS } from "../support/visitors.ts";

const READINGS = {
  search_records: { q: "heron" },
  get_record: { id: "r0" },
  list_pieces: {},
  get_piece: { id: "r0" },
};

Deno.test("an assistant with a writer's token", async (t) => {
  await using app = await createTestApp({ now: NOON });
  const url = new URL("/mcp", app.serve());
  const clients = [];
  await using _ = {
    [Symbol.asyncDispose]: () => Promise.all(clients.map((one) => one.close())),
  };
  async function connect(headers) {
    const client = new Client({ name: "test", version: "1.0.0" });
    clients.push(client);
    await client.connect(
      new StreamableHTTPClientTransport(url, { requestInit: { headers } }),
    );
    const { tools } = await client.listTools();
    const call = (name, input = {}) =>
      client.callTool({ name, arguments: input });
    return { tools, call };
  }
  async function assistantOf(writer) {
    const made = await writer.post("/api/tokens", { name: "A", scope: "read" });
    const { id, token } = made.body;
    return { id, ...await connect({ Authorization: `Bearer ${token}` }) };
  }
  const writer = await app.signIn();
  await storeRecords(
    writer,
    Array.from({ length: 12 }, (_, i) => ({
      id: `r${i}`,
      piece_id: i > 0 ? "r0" : undefined,
      text: i > 0 ? "Nothing moved." : "A heron stood.",
      created_at: NOON - (11 - i) * DAY_MS,
    })),
  );
  const assistant = await assistantOf(writer);
  const read = async (name, input) =>
    (await assistant.call(name, input)).structuredContent;
  const ids = ({ records }) => records.map(({ id }) => id);

  await t.step("searches, reads and counts", async () => {
    const { records: [hit] } = await read("search_records", { q: "HERON" });
    assert.deepEqual([hit.id, hit.snippet.match], ["r0", "heron"]);
    const early = await read("search_records", { before: "2026-03-01" });
    assert.deepEqual(ids(early), ["r1", "r0"]);
    assert.equal((await read("get_record", hit)).text, "A heron stood.");
    assert.equal((await read("list_pieces")).pieces[0].records, 12);
    const { records, cursor } = await read("get_piece", { id: "r0" });
    assert.equal(records[0].text, "A heron stood.");
    const rest = await read("get_piece", { id: "r0", cursor });
    assert.deepEqual([ids(rest), rest.cursor], [["r10", "r11"], null]);
    assert.equal((await read("get_stats")).streaks.current, 12);
  });

  await t.step("is the only one to be offered the diary", async () => {
    const visitors = [{}, { Cookie: writer.cookieHeader }];
    for (const { tools } of await Promise.all(visitors.map(connect))) {
      const extra = assistant.tools.filter(({ name }) =>
        !tools.some((tool) => tool.name === name)
      );
      assert.deepEqual(
        extra.map(({ name, annotations }) => [name, annotations.readOnlyHint]),
        [...Object.keys(READINGS), "get_stats"].map((name) => [name, true]),
      );
    }
  });

  await t.step("reads nothing of another writer's", async () => {
    const other = await assistantOf(await app.signIn("other@example.com"));
    for (const [name, input] of Object.entries(READINGS)) {
      const reply = JSON.stringify(await other.call(name, input));
      assert.doesNotMatch(reply, /heron|r0/);
    }
  });

  await t.step("is told that it cannot read an encrypted diary", async () => {
    await turnOn(writer);
    for (const [name, input] of Object.entries(READINGS)) {
      const { isError, content } = await assistant.call(name, input);
      assert(isError && /is encrypted/.test(content[0].text), name);
    }
    assert.equal((await read("get_stats")).totals.records, 12);
  });

  await t.step("gets nothing once the token is revoked", async () => {
    await writer.delete(`/api/tokens/${assistant.id}`);
    await assert.rejects(assistant.call("get_stats"), /revoked/);
  });
});

Deno.test("of all visitors, only the writer's own token reads a record on /mcp", async () => {
  const site = await openVisitedSite();
  await using app = site.app;
  const params = { name: "get_record", arguments: { id: "mine" } };
  const readers = [];
  for (const visitor of VISITORS) {
    const { body } = await app.client().post(
      "/mcp",
      { jsonrpc: "2.0", id: 1, method: "tools/call", params },
      {
        Accept: "application/json, text/event-stream",
        ...site.credentials[visitor],
      },
    );
    const text = JSON.stringify(body);
    if (site.holders.writer.secrets.some((secret) => text.includes(secret))) {
      readers.push(visitor);
    }
  }
  assert.deepEqual(readers, ["readToken"]);
});
