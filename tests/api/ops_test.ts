import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import { Kv } from "@/lib/server/store/kv.ts";
import { sweep } from "@/lib/server/sweep.ts";
import { registerAgent } from "@/tests/support/agent.ts";
import { assertHealthy, dump } from "@/tests/support/database.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { sentRecord } from "@/tests/support/records.ts";

const OWNER_EMAIL = "owner@example.com";
const env = { OWNER_EMAIL, RATE_LIMITS: "off" };
const now = Date.UTC(2026, 2, 15, 12);

const RUN = sentRecord({
  text: "Marzipan confession in five words",
  title: "Marzipan title",
  weapon_name: "Marzipan",
});

async function live(client) {
  const { status, body } = await client.get("/api/ops/live");
  assert.equal(status, 200);
  return body;
}

Deno.test("to anyone but the owner, /ops is the ordinary 404", async () => {
  await using app = await createTestApp({ env });
  await using ownerless = await createTestApp();
  const strangers = [
    app.client(),
    await app.signIn(),
    ownerless.client(),
    await ownerless.signIn(OWNER_EMAIL),
  ];
  const api = ["live", "space", "authors/a", "manifest", "file?path=main.ts"];
  const pairs = [
    ["/ops", "/oops"],
    ...api.map((name) => [`/api/ops/${name}`, "/api/oops"]),
  ];
  for (const client of strangers) {
    for (const method of ["GET", "POST", "DELETE"]) {
      const answer = async (path) => {
        const { status, headers, body } = await client.send(method, path);
        return { status, headers: [...headers], body };
      };
      for (const [hidden, missing] of pairs) {
        assert.deepEqual(await answer(hidden), await answer(missing));
        assert.equal((await answer(hidden)).status, 404);
      }
    }
  }
});

Deno.test("Live counts what happens, and shows no one's writing", async () => {
  await using app = await createTestApp({ env, now });
  const owner = await app.signIn(OWNER_EMAIL);
  const writer = await app.signIn("marzipan@example.com");
  app.clock.advance(DAY_MS);
  const { body: { id } } = await writer.post("/api/session", RUN);
  const agent = await writer.post("/api/v1/register", { name: "Marzipan" });
  const key = { "X-API-Key": agent.body.api_key };
  await writer.post("/api/v1/session/start", { prompt: "Marzipan" }, key);
  await writer.post("/api/feedback", { content: "More gold, please." });

  const seen = await live(owner);
  const { stored_bytes, ...counts } = seen.counts;
  assert.deepEqual(counts, {
    users: 2,
    records: 1,
    agents: 1,
    live_runs: 1,
    waiting_reflections: 0,
    feedback: 1,
    raw_bytes: RUN.text.length,
  });
  assert(stored_bytes > 0);
  assert.deepEqual(seen.activity.map(({ kind, words }) => [kind, words]), [
    ["run", 5],
    ["sign_up", 0],
    ["sign_up", 0],
  ]);
  assert.deepEqual(seen.days.slice(-2), [
    { day: "2026-03-15", sign_up: 2, run: 0, agent_run: 0, import: 0 },
    { day: "2026-03-16", sign_up: 0, run: 1, agent_run: 0, import: 0 },
  ]);
  assert.equal(seen.feedback[0].content, "More gold, please.");
  const page = await owner.get("/ops");
  assert.equal(page.status, 200);
  assert.doesNotMatch(JSON.stringify(seen) + page.body, /marzipan/i);

  await writer.delete(`/api/sessions/${id}`);
  const after = (await live(owner)).counts;
  assert.deepEqual([after.records, after.raw_bytes, after.stored_bytes], [
    0,
    0,
    0,
  ]);
});

Deno.test("Live reads as much of a large database as of a small one", async () => {
  await using app = await createTestApp({ env, now });
  const owner = await app.signIn(OWNER_EMAIL);
  const { kv } = app.services;
  let read = 0;
  kv.pages = async function* (...args) {
    for await (const page of Kv.prototype.pages.apply(kv, args)) {
      read += page.length;
      yield page;
    }
  };
  const costAfter = async (more) => {
    for (let i = 0; i < more; i++) {
      await owner.post("/api/session", RUN);
      await owner.post("/api/feedback", { content: "Hello" });
      app.services.log.error("A fault");
      await app.services.errors.save();
    }
    read = 0;
    await live(owner);
    return read;
  };
  const small = await costAfter(30);
  assert(small > 0);
  assert.equal(await costAfter(30), small);
});

Deno.test("errors show with their causes, for a week, across a restart", async () => {
  const mailer = ({ to }) =>
    to === OWNER_EMAIL
      ? Promise.resolve()
      : Promise.reject(new Error(`Key re_0123456789ab cannot mail ${to}`));
  await using app = await createTestApp({
    env,
    file: true,
    overrides: { mailer },
  });
  const owner = await app.signIn(OWNER_EMAIL);
  await app.client().post("/api/auth/request", { email: "ann@example.com" });

  const { errors } = await live(owner);
  assert.equal(errors.length, 1);
  assert.match(errors[0].message, /POST \/api\/auth\/request/);
  assert.match(errors[0].cause, /Key \[key\] cannot mail \[address\]/);
  await sweep(app.services);
  await app.restart();
  assert.deepEqual((await live(owner)).errors, errors);
  app.clock.advance(7 * DAY_MS);
  assert.deepEqual((await live(owner)).errors, []);
});

Deno.test("Code serves what the manifest lists, and nothing else", async () => {
  await using app = await createTestApp({ env });
  const owner = await app.signIn(OWNER_EMAIL);
  const file = (path) =>
    owner.get(`/api/ops/file?${new URLSearchParams({ path })}`);
  const { files } = (await owner.get("/api/ops/manifest")).body;
  const listed = files.find(({ path }) => path === "lib/server/app.ts");
  assert.deepEqual((await file(listed.path)).body, {
    ...listed,
    text: Deno.readTextFileSync(listed.path),
  });
  const unlisted = [
    "",
    "lib",
    "./main.ts",
    "lib/../main.ts",
    `${Deno.cwd()}/main.ts`,
    "main.ts\0",
    "__proto__",
    ".env",
    ".npmrc",
    ".git/config",
    "data/firewriter.db",
    "node_modules/preact/package.json",
  ];
  for (const path of unlisted) assert.equal((await file(path)).status, 404);
  assert.equal((await owner.get("/api/ops/file")).status, 404);
});

Deno.test("the owner sees who uses the space, and erases a writer or an agent", async () => {
  await using app = await createTestApp({
    env: { ...env, STORAGE_FOR_AGENTS_MB: "0.1" },
    now,
  });
  const owner = await app.signIn(OWNER_EMAIL);
  const writer = await app.signIn("marzipan@example.com");
  await writer.post("/api/session", RUN);
  const [quiet, flood] = [
    await registerAgent(app),
    await registerAgent(app, "Flood"),
  ];
  await flood.write(Array(21).fill("Marzipan".repeat(510)));
  const space = async (find = "") =>
    (await owner.get(`/api/ops/space?find=${find}`)).body;
  const names = ({ largest }) => largest.map(({ name }) => name);
  const erase = (id) =>
    owner.delete(`/api/ops/authors/${encodeURIComponent(id)}`);

  const { writers, agents } = await space();
  assert.deepEqual(names(writers), ["marzipan@example.com", OWNER_EMAIL]);
  assert.deepEqual(names(agents), ["Flood", "Quill"]);
  assert(agents.largest[0].bytes > 21 * 4080, "an open run is not counted");
  assert.equal(agents.allowed_bytes, Math.round(0.1 * 2 ** 20));
  assert.match((await live(owner)).warnings.join(), /STORAGE_FOR_AGENTS_MB/);
  assert.deepEqual(names((await space("%20MARZ")).writers), [
    "marzipan@example.com",
  ]);
  assert.deepEqual(names((await space(quiet.id)).agents), ["Quill"]);

  const crossSite = { "Sec-Fetch-Site": "cross-site" };
  const path = `/api/ops/authors/${writers.largest[0].id}`;
  assert.equal(
    (await owner.send("DELETE", path, undefined, crossSite)).status,
    403,
  );
  assert.equal((await writer.delete(path)).status, 404);
  assert.equal((await erase(writers.largest[1].id)).status, 409);
  assert.equal((await erase("x".repeat(3000))).status, 404);
  for (const { largest: [{ id }] } of [writers, agents]) {
    assert.deepEqual([(await erase(id)).status, (await erase(id)).status], [
      200,
      404,
    ]);
  }
  assert.equal((await writer.get("/api/sessions")).status, 401);
  assert.equal((await flood.send("GET", "agent/runs")).status, 401);
  assert.doesNotMatch(await dump(app.services.kv), /marzipan|flood/i);
  assert.deepEqual((await live(owner)).warnings, []);
  await quiet.start();
  await assertHealthy(app.services);
});
