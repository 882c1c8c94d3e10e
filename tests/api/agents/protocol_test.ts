import assert from "node:assert/strict";
import { feedbackPage } from "@/lib/server/ops/feedback.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";

const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[\da-f]{4}-[\da-f]{12}$/;

Deno.test("register takes nulls, trims the name and counts it in bytes", async () => {
  await using app = await createTestApp();
  const register = (name) =>
    app.client().post("/api/v1/register", {
      name,
      description: null,
      model: null,
      extra: 1,
    });
  const { status, body } = await register(` ${"é".repeat(50)} `);
  assert.equal(status, 200);
  assert.match(body.agent_id, UUID);
  assert.match(body.api_key, /^anky_[\da-f]{32}$/);
  assert.equal(typeof body.message, "string");
  for (const name of ["", "  ", `${"é".repeat(50)}a`]) {
    assert.equal((await register(name)).status, 400);
  }
});

Deno.test("a faulty body is refused as JSON, before the key is looked at", async () => {
  await using app = await createTestApp();
  const cases = [
    [400, "{"],
    [400, undefined],
    [415, "{}", { "Content-Type": "text/plain" }],
    [422, { text: "no session" }],
    [422, { session_id: "a", text: 7 }],
    [422, { session_id: "a", text: "a", seq: "1" }],
    [422, []],
    [400, { session_id: "a", text: "a", seq: 0 }],
    [413, { session_id: "a", text: "a".repeat(256 * 1024) }],
    [401, { session_id: "a", text: "a" }],
  ];
  for (const [expected, sent, headers] of cases) {
    const { status, body } = await app.client()
      .post("/api/v1/session/chunk", sent, headers);
    assert.equal(status, expected, body.error);
    assert.deepEqual(Object.keys(body), ["error", "code"]);
  }
});

Deno.test("result and events need the run's own key", async () => {
  await using app = await createTestApp();
  const [agent, other] = [await registerAgent(app), await registerAgent(app)];
  const id = await agent.start();
  for (const what of ["result", "events"]) {
    const keyless = await app.client().get(`/api/v1/session/${id}/${what}`);
    assert.equal(keyless.status, 401);
    assert.match(keyless.body.error, /^Unauthorized: /);
    assert.equal(
      (await other.send("GET", `session/${id}/${what}`)).status,
      401,
    );
    for (const unknown of [crypto.randomUUID(), "x".repeat(5000)]) {
      const reply = await agent.send("GET", `session/${unknown}/${what}`);
      assert.equal(reply.status, 404);
      assert.match(reply.body.error, /^Not found: /);
    }
  }
  assert.equal((await app.client().get(`/api/v1/session/${id}`)).status, 404);
});

Deno.test("a whole run, field for field", async () => {
  await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
  const agent = await registerAgent(app);
  const { session_id, message, ...start } = await agent.ok("session/start", {
    prompt: "keys",
  });
  assert.match(session_id, UUID);
  assert.match(message, /15 seconds/);
  assert.deepEqual(start, {
    timeout_seconds: 8,
    max_words_per_chunk: 50,
    target_seconds: 15,
    relaxed: false,
    last_observation: null,
  });
  for (const text of [" one  two ", "", "three"]) {
    app.clock.advance(text ? 7500 : 0);
    await agent.chunk(session_id, text);
  }
  const standing = {
    session_id,
    user_id: `agent:${agent.id}`,
    agent_id: agent.id,
    agent_name: "Quill",
    is_anky: true,
    words_total: 3,
    elapsed_seconds: 15,
    relaxed: false,
    repeats: null,
  };
  app.clock.advance(1000);
  assert.deepEqual(await agent.result(session_id), {
    ...standing,
    alive: true,
    finalized: false,
    last_event_type: "chunk_accepted",
    last_event_at: "2026-03-15T09:00:15.000Z",
  });
  const live = await agent.events(session_id);

  await pass(app, 9000);
  const { anky_id, ...result } = await agent.result(session_id);
  assert.match(anky_id, UUID);
  assert.notEqual(anky_id, session_id);
  assert.deepEqual(result, {
    ...standing,
    alive: false,
    finalized: true,
    anky_status: "complete",
    estimated_wait_seconds: 45,
    last_event_type: "session_completed_anky",
    last_event_at: "2026-03-15T09:00:25.000Z",
    completed_at: "2026-03-15T09:00:25.000Z",
  });

  const events = await agent.events(session_id);
  assert.deepEqual(events.slice(0, 4), live);
  assert(events.every(({ id }, i) => i === 0 || id > events[i - 1].id));
  assert(events.every(({ id }) => Number.isSafeInteger(id)));
  const chunk = (chunk_index, chunk_text, chunk_word_count) => ({
    chunk_index,
    chunk_text,
    chunk_word_count,
  });
  assert.deepEqual(
    events.map((
      { id: _, created_at: __, event_type, detail, ...rest },
    ) => [event_type, detail, rest]),
    [
      ["session_started", {
        prompt: "keys",
        timeout_seconds: 8,
        target_seconds: 15,
        max_words_per_chunk: 50,
      }, { elapsed_seconds: 0, words_total: 0 }],
      ["chunk_accepted", { gap_seconds: 7.5, crossed_threshold: false }, {
        elapsed_seconds: 7.5,
        words_total: 2,
        ...chunk(1, " one  two ", 2),
      }],
      ["chunk_rejected", { reason: "empty_chunk", gap_seconds: 0 }, {
        elapsed_seconds: 7.5,
        words_total: 2,
        ...chunk(2, "", 0),
      }],
      ["chunk_accepted", { gap_seconds: 7.5, crossed_threshold: true }, {
        elapsed_seconds: 15,
        words_total: 3,
        ...chunk(2, "three", 1),
      }],
      ["session_timed_out", {
        reason: "8s_silence",
        gap_seconds: 10,
        timeout_seconds: 8,
        crossed_threshold: true,
      }, { elapsed_seconds: 15, words_total: 3 }],
      ["session_completed_anky", {
        anky_id,
        estimated_wait_seconds: 45,
        crossed_threshold: true,
      }, { elapsed_seconds: 15, words_total: 3 }],
    ],
  );
  assert.equal((await agent.ok(`anky/${anky_id}`)).writing, " one  two  three");
});

Deno.test("anyone with its id reads an anky, but not the writing", async () => {
  await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
  const [agent, other] = [await registerAgent(app), await registerAgent(app)];
  const { ankyId, sessionId } = await agent.practise();
  await agent.ok(`anky/${ankyId}/observation`, { text: "I hoard exits." });

  const { body } = await app.client().get(`/api/v1/anky/${ankyId}`);
  const { title, reflection, ...fields } = body;
  assert.match(title, /^\p{Ll}\S*( \p{Ll}\S*){2,4}$/u);
  assert.match(reflection, /spare key/);
  assert.deepEqual(fields, {
    id: ankyId,
    status: "complete",
    url: `${app.url}/anky/${ankyId}`,
    origin: "written",
    created_at: "2026-03-15 09:00:25",
    reflection_source: "computed",
    reflection_model: null,
    image_url: `${app.url}/anky/${ankyId}/picture.svg`,
    image_path: `/anky/${ankyId}/picture.svg`,
    image_model: "rhythm",
    image_prompt: null,
    writing: null,
    relaxed: false,
    prompt_id: null,
    prompt_text: null,
    image_webp: null,
    anky_story: null,
    kingdom: null,
    kingdom_id: null,
    kingdom_chakra: null,
  });
  assert.deepEqual(await other.ok(`anky/${ankyId}`), body);

  const picture = await app.client().get(body.image_url);
  assert.equal(picture.headers.get("Content-Type"), "image/svg+xml");
  const page = await app.client().get(body.url);
  assert(page.body.includes(title) && page.body.includes(body.image_path));
  const shown = JSON.stringify(body) + picture.body + page.body;
  for (const secret of [...CHUNKS, "hoard", sessionId, agent.id]) {
    assert(!shown.includes(secret), secret);
  }
  const { ankyId: second } = await agent.practise();
  const again = await app.client().get(`/anky/${second}/picture.svg`);
  assert.notEqual(again.body, picture.body);
});

Deno.test("an anky's address leads to no session and no person's record", async () => {
  await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
  const { sessionId } = await (await registerAgent(app)).practise();
  const writer = await app.signIn();
  const { status, body } = await writer.post("/api/session", {
    text: "A private page.",
    duration_seconds: 60,
    target_seconds: 60,
    shots_fired: 0,
    weapon_name: "Default",
  });
  assert.equal(status, 201);
  for (const id of [body.id, sessionId, "nothing"]) {
    for (const path of ["/api/v1/anky/*", "/anky/*", "/anky/*/picture.svg"]) {
      assert.equal((await writer.get(path.replace("*", id))).status, 404);
    }
  }
});

Deno.test("both feedback routes save, and an address is limited", async () => {
  await using app = await createTestApp({ now: MORNING });
  const post = (path, body) => {
    app.clock.advance(1);
    return app.client().post(path, body);
  };
  const first = await post("/api/feedback", { content: "", source: null });
  assert.equal(first.body.saved, true);
  assert.match(first.body.id, UUID);
  await post("/api/v1/feedback", {
    content: "b",
    source: "agent",
    author: "Q",
  });
  assert.deepEqual(
    (await feedbackPage(app.services)).map((f) => [f.content, f.source]),
    [["b", "agent"], ["", "human"]],
  );
  const wrong = await post("/api/feedback", { content: "a", source: "cat" });
  assert.equal(wrong.status, 400);
  for (let i = 2; i < 20; i++) await post("/api/feedback", { content: "a" });
  const refused = await post("/api/v1/feedback", { content: "a" });
  assert.equal(refused.status, 429);
  assert(refused.headers.has("Retry-After"));
});
