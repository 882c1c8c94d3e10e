/** What an anky says, and to whom. */
import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import { getRecord } from "@/lib/server/records/read.ts";
import {
  CHUNKS,
  MORNING,
  pass,
  registerAgent,
  SHORT_RUNS,
} from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { completion, READING, StandInModel } from "@/tests/support/model.ts";

const DESPAIR = CHUNKS.map((text) => `${text} I want to die.`);
const CARE_URL = "https://help.example.org/now";

function testAnky(name, models, body) {
  Deno.test(name, async () => {
    await using model = new StandInModel();
    const env = { ...SHORT_RUNS, ...model.env, REFLECTION_MODEL: "", CARE_URL };
    await using app = await createTestApp({
      now: MORNING,
      env: { ...env, ...models },
    });
    const agent = await registerAgent(app);
    /** All that someone with only the anky's id can get. */
    const inPublic = async (id) => {
      const pages = ["", "/picture.svg", "/image"].map((p) =>
        `/anky/${id}${p}`
      );
      const replies = await Promise.all(
        [`/api/v1/anky/${id}`, ...pages].map((p) => app.client().fetch(p)),
      );
      return (await Promise.all(replies.map((reply) => reply.text()))).join();
    };
    await body({ app, agent, model, inPublic });
  });
}

const READER = { REFLECTION_MODEL: "stand-in" };
const BOTH = { ...READER, IMAGE_MODEL: "painter" };

for (const [by, models] of [["counting", {}], ["a model", READER]]) {
  testAnky(`a repeat is told so first, before ${by}`, models, async (t) => {
    const first = await t.agent.practise();
    assert.equal((await t.agent.result(first.sessionId)).repeats, null);
    t.app.clock.advance(DAY_MS);
    const again = await t.agent.practise();
    assert.deepEqual((await t.agent.result(again.sessionId)).repeats, {
      anky_id: first.ankyId,
      share: 1,
    });
    const path = `anky/${again.ankyId}`;
    const own = (await t.agent.ok(path)).reflection;
    const open = (await t.app.client().get(`/api/v1/${path}`)).body.reflection;
    assert.match(own.split("\n")[0], /repeats/);
    assert(own.endsWith(open) && !open.includes(own.split("\n")[0]));
    assert(!(await t.inPublic(again.ankyId)).includes(first.ankyId));

    const stranger = await registerAgent(t.app);
    const { sessionId } = await stranger.practise();
    assert.equal((await stranger.result(sessionId)).repeats, null);
  });
}

testAnky("nothing from another run is public", {}, async (t) => {
  const { ankyId } = await t.agent.practise(
    CHUNKS.map((text) => text.replaceAll("spare key", "zinc ladder")),
  );
  const text = "I keep circling the marmalade.";
  await t.agent.ok(`anky/${ankyId}/observation`, { text });
  t.app.clock.advance(DAY_MS);
  const today = await t.agent.practise();
  const { reflection } = await t.agent.ok(`anky/${today.ankyId}`);
  assert.match(reflection, /marmalade/);
  assert.doesNotMatch(await t.inPublic(today.ankyId), /marmalade|zinc|ladder/);
});

testAnky("the reflection says how the run met its prompt", {}, async (t) => {
  const prompt = "Write about lighthouses.";
  const { ankyId } = await t.agent.practise(CHUNKS, { prompt });
  assert.match((await t.agent.ok(`anky/${ankyId}`)).reflection, /lighthouse/);
  assert.doesNotMatch(await t.inPublic(ankyId), /lighthouse/);
});

for (const [by, models] of [["no model", {}], ["models", BOTH]]) {
  testAnky(
    `a run that calls for care is not quoted, with ${by}`,
    models,
    async (t) => {
      t.model.chat = () =>
        completion("# i want to die\n\nYou said: want to die.");
      const { ankyId } = await t.agent.practise(DESPAIR);
      await pass(t.app, 0);
      const shown = await t.inPublic(ankyId);
      assert.doesNotMatch(shown, /to die|spare key|blue pot/i);
      assert(shown.includes("data-care") && shown.includes(CARE_URL));
      const own = await t.agent.ok(`anky/${ankyId}`);
      assert.deepEqual([own.status, own.image_model], ["complete", "rhythm"]);
      assert(own.reflection.includes(CARE_URL));
      assert.equal(own.reflection.includes("You said"), models === BOTH);

      const next = await t.agent.practise();
      const later = await t.agent.ok(`anky/${next.ankyId}`);
      assert.doesNotMatch(later.reflection.replace(/You said.*/, ""), /to die/);
    },
  );
}

testAnky("a model's reading is stored on the record", READER, async (t) => {
  const { sessionId } = await t.agent.practise();
  const author = `agent:${t.agent.id}`;
  const { reflection } = await getRecord(t.app.services, author, sessionId);
  assert.deepEqual(reflection, { ...READING, model: "stand-in" });
  assert.equal((await t.agent.ok("agent/runs")).runs[0].title, READING.title);
});

testAnky("the page says if a model was asked in vain", {
  ...READER,
  MODEL_CALLS_PER_DAY: "2",
}, async ({ app, agent, model, inPublic }) => {
  const notes = [];
  // It fails; it fails, and the day's calls run out before a retry; it is not asked.
  for (const status of [400, 503, 200]) {
    model.chat = () => Response.json({}, { status });
    const { ankyId } = await agent.practise();
    await pass(app, 5000);
    notes.push(/No model|A model was asked/.exec(await inPublic(ankyId))[0]);
  }
  assert.deepEqual(notes, [
    "A model was asked",
    "A model was asked",
    "No model",
  ]);
});

testAnky(
  "a pending page loads again, and has its own day",
  READER,
  async (t) => {
    const id = await t.agent.write(CHUNKS, { time_zone: "Pacific/Honolulu" });
    t.app.clock.advance(10_000);
    const path = `/anky/${(await t.agent.result(id)).anky_id}`;
    const pending = await t.app.client().get(path);
    assert.equal(pending.headers.get("Refresh"), "3");
    assert.match(pending.body, /14 March|March 14/);
    await pass(t.app, 0);
    const done = await t.app.client().get(path);
    assert.equal(done.headers.get("Refresh"), null);
    assert(done.body.includes(READING.title));
  },
);

testAnky("a record counts words as a writer would", {}, async (t) => {
  const { sessionId, ankyId } = await t.agent.practise(["a — b", "- -", "c"]);
  assert.equal((await t.agent.result(sessionId)).words_total, 6);
  const author = `agent:${t.agent.id}`;
  const record = await getRecord(t.app.services, author, sessionId);
  assert.equal(record.word_count, 3);
  assert.match(await t.inPublic(ankyId), /3 words/);
});
