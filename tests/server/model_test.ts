/** Models as their makers' servers really answer. */
import assert from "node:assert/strict";
import { askForReading } from "@/lib/server/model/reading.ts";
import { PIECES } from "@/tests/reflection/pieces.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { completion, IMAGE, StandInModel } from "@/tests/support/model.ts";

function testModel(name, env, body) {
  Deno.test(name, async () => {
    await using model = new StandInModel();
    await using app = await createTestApp({ env: { ...model.env, ...env } });
    const read = (chat, text = PIECES.lake) => {
      model.chat = chat;
      return askForReading(app.services, {
        id: "a",
        text,
        duration_seconds: 480,
      });
    };
    await body({ read, model, services: app.services });
  });
}

const bare = (status, body) => () => Response.json(body, { status });
const refusal = (status, error) => bare(status, { error });
const UNKNOWN_FIELD = { type: "extra_forbidden", loc: ["body", "max_tokens"] };
const ending = (finish_reason) => () =>
  completion("a title here\n\nHalf an", { finish_reason });
const COMPUTED_TITLE = "tom and the kettle";

testModel(
  "each way of failing says why, and whether to try again",
  {},
  async ({ read }) => {
    for (
      const [chat, reason, message] of [
        [ending("error"), "passing", /broke off/],
        [ending("model_length"), "failed", /context is full/],
        [ending("abort"), "passing", /broke off/],
        [ending("aborted"), "passing", /broke off/],
        [ending("repetition"), "passing", /broke off/],
        [ending("insufficient_system_resource"), "passing", /broke off/],
        [ending("network_error"), "passing", /broke off/],
        [ending("sensitive"), "failed", /refused/],
        [ending("model_context_window_exceeded"), "failed", /context is full/],
        [
          refusal(400, { code: 400, type: "exceed_context_size_error" }),
          "failed",
          /does not fit the model's context/,
        ],
        [
          ({ body }) => completion(body.messages[1].content),
          "failed",
          /repeated its prompt/,
        ],
        [ending("length"), "failed", /MODEL_MAX_TOKENS, which is 4000/],
        [
          refusal(200, { code: 429, message: "Slow down" }),
          "passing",
          /answered 429/,
        ],
        [
          refusal(200, { code: 403, message: "kettle" }),
          "failed",
          /answered 403$/,
        ],
        [refusal(200, { message: "Upstream died" }), "passing", /answered 502/],
        [refusal(200, { code: 402 }), "failed", /out of credit/],
        [
          refusal(429, { code: "credit_balance_exhausted" }),
          "failed",
          /out of credit/,
        ],
        [
          refusal(429, { code: "insufficient_quota" }),
          "failed",
          /out of credit/,
        ],
        [
          refusal(429, {
            code: "project_spend_limit_exceeded",
            type: "insufficient_quota",
          }),
          "failed",
          /spending limit/,
        ],
        [
          refusal(429, { code: "organization_usage_limit_exceeded" }),
          "failed",
          /spending limit/,
        ],
        [
          refusal(429, { code: "rate_limit_exceeded" }),
          "passing",
          /answered 429/,
        ],
        [
          refusal(400, { param: "max_tokens", code: "unsupported_parameter" }),
          "failed",
          /MODEL_TOKEN_FIELD/,
        ],
        [
          refusal(400, { message: "Unsupported parameter: 'max_tokens'" }),
          "failed",
          /MODEL_TOKEN_FIELD/,
        ],
        [bare(422, { detail: [UNKNOWN_FIELD] }), "failed", /MODEL_TOKEN_FIELD/],
        [
          bare(422, { object: "error", message: { detail: [UNKNOWN_FIELD] } }),
          "failed",
          /MODEL_TOKEN_FIELD/,
        ],
        [() => new Response("kettle", { status: 502 }), "passing", /502$/],
        [refusal(400, { message: "No such model" }), "failed", /answered 400/],
      ]
    ) await assert.rejects(read(chat), { reason, message });
  },
);

testModel("an answer in parts gives its text without its thinking", {
  MODEL_MAX_TOKENS: "16000",
}, async ({ read, model }) => {
  const { title, markdown } = await read(() =>
    completion([
      { type: "thinking", thinking: [{ type: "text", text: "Hm." }] },
      { type: "text", text: "the lake at five\n\nYou " },
      { type: "text", text: "rested." },
    ])
  );
  assert.deepEqual([title, markdown], ["the lake at five", "You rested."]);
  assert.equal(model.calls[0].body.max_tokens, 16_000);
});

testModel(
  "a first line is the title only if it reads as one",
  {},
  async ({ read }) => {
    for (
      const line of [
        "the lake at five",
        "the lake at five.",
        "## The Lake at Five",
        "**Title:** The lake at five",
        "**The lake at five.**",
      ]
    ) {
      const { title, markdown } = await read(() =>
        completion(`${line}\n\nYou rested.`)
      );
      assert.deepEqual([title, markdown], ["the lake at five", "You rested."]);
    }
    for (
      const line of [
        "You came to rest.",
        "Dear writer,",
        "Here is what I see:",
        "你终于休息了。",
      ]
    ) {
      const answer = `${line}\n\nWhat now?`;
      const { title, markdown } = await read(() => completion(answer));
      assert.deepEqual([title, markdown], [COMPUTED_TITLE, answer]);
    }
  },
);

testModel(
  "a long answer ends at a sentence, or else at a word",
  {},
  async ({ read }) => {
    for (
      const [unit, end] of [["You rested by the lake. ", /lake\.$/], [
        "resting ",
        / resting…$/,
      ]]
    ) {
      const { markdown } = await read(() => completion(unit.repeat(900)));
      assert.match(markdown, end);
      assert.ok(markdown.length > 4900 && markdown.length <= 5000);
    }
  },
);

testModel(
  "every prompt says how to answer a writer in danger",
  {},
  async ({ read, model }) => {
    const chat = () => completion("That sounds very hard.");
    await read(chat);
    const { title } = await read(chat, `${PIECES.lake} I want to die.`);
    assert.equal(title, "thank you for writing this");
    const [usual, inDanger] = model.calls.map(({ body }) =>
      body.messages[0].content
    );
    assert.match(usual, /ending their life.*helpline.*emergency services/);
    assert.equal(inDanger, usual);
  },
);

testModel("an image may come after a reading's deadline", {
  MODEL_TIMEOUT_SECONDS: "0.05",
  IMAGE_TIMEOUT_SECONDS: "120",
}, async ({ read, model, services }) => {
  const { draw } = model;
  model.draw = async () => {
    await assert.rejects(read(() => model.silence()), /did not answer in time/);
    return draw();
  };
  const { bytes } = await services.model.draw({
    model: "painter",
    prompt: "a lake",
  });
  assert.ok(IMAGE.equals(bytes));
});

testModel(
  "a context that keeps only the prompt's end keeps the instructions",
  {},
  async ({ read, model }) => {
    await read(model.chat, PIECES.lake.repeat(40));
    const { messages } = model.calls[0].body;
    // Ollama keeps half of its default 4,096 tokens, at three characters or more each.
    const kept = messages.map(({ content }) => content).join("\n").slice(-6000);
    assert.match(kept, /hurting themselves/);
    assert(kept.includes(messages[0].content));
    assert.match(kept, /<\/writing>\n\nMeasurements/);
  },
);

testModel(
  "an answer does not repeat a sentence that calls for care",
  {},
  async ({ read }) => {
    const { title, markdown } = await read(
      () =>
        completion(
          "# i want to die\n\nYou said “I want to die tonight”. That sounds hard.",
        ),
      `${PIECES.lake} I want to die tonight.`,
    );
    assert.doesNotMatch(title + markdown, /to die/);
    assert.match(markdown, /That sounds hard/);
  },
);

testModel(
  "an answer does not repeat a sentence that care withholds",
  {},
  async ({ read }) => {
    const { title, markdown } = await read(
      () => completion("counting the pills again\n\nYou wrote “the pills”."),
      `${PIECES.lake} I was counting the pills again.`,
    );
    assert.doesNotMatch(title, /pills/);
    assert.equal(markdown, "You wrote “…”.");
  },
);
