/** Two real servers, one on each runtime, on one PostgreSQL. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { openKv } from "@/lib/server/store/open.ts";
import { assertHealthy } from "@/tests/support/database.ts";
import { Postgres, postgresTest } from "@/tests/support/postgres.ts";
import { serverCommand, ServerProcess } from "@/tests/support/process.ts";
import { sentRecord } from "@/tests/support/records.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const OWNER_EMAIL = "owner@example.com";

postgresTest("two instances on one PostgreSQL", async (t) => {
  using folder = temporaryFolder();
  await using postgres = await Postgres.start();
  const env = { KV_PATH: postgres.url, OWNER_EMAIL, RATE_LIMITS: "off" };
  const start = (runtime) =>
    new ServerProcess(serverCommand(runtime), { cwd: folder.path, env });
  await using node = start("node");
  await using deno = start("deno");
  await Promise.all([node.ready(), deno.ready()]);
  const { cookie } = await deno.signIn(OWNER_EMAIL);
  const headers = { cookie, "content-type": "application/json" };

  async function send(server, path, body, more = {}) {
    const method = body ? "POST" : "GET";
    const response = await fetch(server.url + path, {
      method,
      headers: { ...headers, ...more },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: await response.json() };
  }
  const race = (...request) =>
    Promise.all(
      [node, deno, node, deno].map((server) => send(server, ...request)),
    );
  const textsOf = async (server, id) =>
    (await send(server, `/api/v1/session/${id}/events`)).body.events.flatMap((
      event,
    ) => event.chunk_text ?? []);
  headers["x-api-key"] =
    (await send(node, "/api/v1/register", { name: "Quill" })).body.api_key;

  await t.step("each says what it runs on", async () => {
    const [one, other] = (await race("/api/health")).map(({ body }) =>
      `${body.runtime} ${body.store}`
    );
    assert.deepEqual([one, other], ["node postgres", "deno postgres"]);
  });

  await t.step("retries that race across both count once", async () => {
    for (let i = 0; i < 5; i++) {
      const replies = await race(
        "/api/session",
        sentRecord({ id: `raced${i}` }),
      );
      assert.deepEqual(replies.map(({ status }) => status).sort(), [
        200,
        200,
        200,
        201,
      ]);
    }
    const starts = await race(
      "/api/v1/session/start",
      { timeout_seconds: 60 },
      { "Idempotency-Key": "once" },
    );
    const [session_id, ...others] = new Set(
      starts.map(({ body }) => body.session_id),
    );
    assert.deepEqual(others, []);
    const texts = ["One.", "Two.", "Three."];
    for (const [i, text] of texts.entries()) {
      const replies = await race("/api/v1/session/chunk", {
        session_id,
        text,
        seq: i + 1,
      });
      assert(replies.every(({ body }) => body.ok));
    }
    assert.deepEqual(await textsOf(deno, session_id), texts);
  });

  await t.step(
    "without PostgreSQL they answer 503, and lose nothing acknowledged",
    async () => {
      const stored = [];
      let [refusals, isDone] = [0, false];
      const writers = Promise.all(
        [node, deno, node, deno].map(async (server, writer) => {
          for (let i = 0; !isDone; i++) {
            const id = `w${writer}-${i}`;
            const { status } = await send(
              server,
              "/api/session",
              sentRecord({ id }),
            );
            assert([201, 503].includes(status), `${status}`);
            if (status === 201) stored.push(id);
            else await sleep(50, refusals++);
          }
        }),
      );
      const until = async (isMet) => {
        while (!isMet()) await Promise.race([writers, sleep(10)]);
      };
      await until(() => stored.length >= 20);
      await postgres.kill();
      await until(() => refusals > 0);
      assert.deepEqual(
        (await race("/api/health")).map(({ status }) => status),
        [503, 503, 503, 503],
      );
      const before = stored.length;
      await postgres.restart();
      await until(() => stored.length >= before + 20);
      isDone = true;
      await writers;
      for (const id of stored) {
        assert.equal((await send(node, `/api/sessions/${id}`)).status, 200, id);
      }
      const shown = JSON.stringify(await race("/api/ops/live"));
      assert.doesNotMatch(node.output + deno.output + shown, /s3cret/);
    },
  );

  await t.step("a run goes on without the instance that began it", async () => {
    const { session_id } =
      (await send(deno, "/api/v1/session/start", { timeout_seconds: 60 })).body;
    const chunk = (server, seq) =>
      send(server, "/api/v1/session/chunk", {
        session_id,
        seq,
        text: `Thought ${seq}.`,
      });
    await chunk(deno, 1);
    const cutOff = chunk(deno, 2).catch(() => {});
    await deno.stop("SIGKILL");
    await cutOff;
    for (const seq of [2, 3]) assert((await chunk(node, seq)).body.ok);
    assert.deepEqual(await textsOf(node, session_id), [
      "Thought 1.",
      "Thought 2.",
      "Thought 3.",
    ]);
  });

  await node.stop();
  const kv = await openKv(postgres.url, "read");
  await assertHealthy({ kv, now: Date.now }).finally(() => kv.close());
});
