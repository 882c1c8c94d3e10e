/** The skill's Python script, as downloaded from a server on loopback. */
import assert from "node:assert/strict";
import { MORNING, SHORT_RUNS } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { completion, StandInModel } from "@/tests/support/model.ts";
import { findProgram, testNeeding } from "@/tests/support/programs.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const pythonTest = testNeeding({ "Python 3": findProgram("python3") });
const QUICKLY = [
  "--cadence-seconds=0.01",
  "--silence-seconds=0",
  "--result-poll-seconds=0.05",
];

/**
 * The server's clock is stopped, and moves five seconds with each chunk and
 * each poll. `fault` may lose a reply on its way back.
 */
function testScript(name, body) {
  pythonTest(name, async () => {
    using home = temporaryFolder();
    await using model = new StandInModel();
    await using app = await createTestApp({ now: MORNING, env: SHORT_RUNS });
    const network = { losesReplyTo: () => false, secondsPerCall: 5 };
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      async (req) => {
        const response = await app.handle(req);
        if (network.losesReplyTo(req.url)) {
          return new Response(null, { status: 502 });
        }
        if (/(start|chunk|result)$/.test(req.url)) {
          app.clock.advance(network.secondsPerCall * 1000);
        }
        return response;
      },
    );
    app.services.settings.appUrl = `http://127.0.0.1:${server.addr.port}`;
    const source = await app.client()
      .get("/agent-skills/anky/scripts/anky_session.py");
    await Deno.writeTextFile(`${home.path}/anky_session.py`, source.body);
    await Deno.writeTextFile(
      `${home.path}/.env`,
      `OPENAI_BASE_URL="${model.origin}"\nexport OLLAMA_MODEL=from-file\n`,
    );
    model.writeJournal();

    async function script(...args) {
      const { code, stdout, stderr } = await new Deno.Command("python3", {
        args: ["anky_session.py", ...args],
        cwd: home.path,
        clearEnv: true,
        env: { HOME: home.path, PATH: Deno.env.get("PATH") },
      }).output();
      const [out, said] = [stdout, stderr].map((b) =>
        new TextDecoder().decode(b)
      );
      return { code, said, output: out && JSON.parse(out) };
    }
    const run = (...args) =>
      script("run", "--agent-name", "Night Owl", ...QUICKLY, ...args);
    await body({ app, home, model, network, script, run });
  });
}

const readJson = (path) => JSON.parse(Deno.readTextFileSync(path));

testScript(
  "the script completes a run, and carries on the next day",
  async (t) => {
    const { code, said, output } = await t.run();
    assert.equal(code, 0, said);
    assert.equal(output.anky.status, "complete");
    assert.equal(output.result.words_total, 4 * 17);
    assert(said.includes("15/15 s") && said.includes(output.anky.title));
    assert.equal(t.model.calls[0].body.model, "from-file");

    const stateFile = `${t.home.path}/.local/state/anky-agent/night-owl.json`;
    assert.equal(output.state_file, stateFile);
    assert.equal(Deno.statSync(stateFile).mode & 0o777, 0o600);
    const { chunks, observation } = readJson(output.log_file);
    assert.equal(output.anky.writing, chunks.map(({ text }) => text).join(" "));

    t.model.calls.length = 0;
    const next = await t.run("--llm-model=from-flag", "--llm-api-key=k");
    assert.equal(next.output.result.agent_id, output.result.agent_id);
    const { key, body } = t.model.calls[1];
    assert.deepEqual([key, body.model], ["Bearer k", "from-flag"]);
    assert(body.messages[1].content.includes(observation));
  },
);

testScript(
  "lost replies are retried, and nothing is written twice",
  async (t) => {
    let requests = 0;
    t.network.losesReplyTo = (url) =>
      /(start|chunk)$/.test(url) && requests++ % 2 === 0;
    const { code, said, output } = await t.run();
    assert.equal(code, 0, said);
    assert.equal(output.result.words_total, 4 * 17);
    const listed = await t.script("runs", "--state-file", output.state_file);
    assert.equal(listed.output.runs.length, 1);
  },
);

testScript("a chunk is sent again for longer than the silence", async (t) => {
  // The script waits a quarter of a second between tries.
  let lost = 0;
  t.network.losesReplyTo = (url) => /chunk$/.test(url) && lost++ < 6;
  t.network.secondsPerCall = 0.4;
  t.app.services.settings.practiceTargetSeconds = 1;
  const { code, said } = await t.run("--timeout-seconds=1");
  assert.equal(code, 0, said);
  assert.equal(said.match(/trying again/g).length, 1);
});

testScript("a model that gives out leaves a log and exit code 1", async (t) => {
  const drafts = ["ready", "Chunk 1 of many", "word ".repeat(70)];
  t.model.chat = () => completion(drafts.shift() ?? "");
  const { code, said, output } = await t.run();
  assert.equal(code, 1);
  assert.match(said, /empty answers/);
  assert.deepEqual([output.event_count, output.result.words_total], [4, 50]);
  assert.equal(readJson(output.log_file).chunks.length, 1);
});

testScript(
  "single commands share a state file, which names its server",
  async (t) => {
    const call = (...args) => t.script(...args, "--state-file=me.json");
    const { api_key } = (await call("register", "--agent-name=Hand")).output;
    await call("start", "--timeout-seconds=30");
    const chunk = await call("chunk", "--seq=1", "--text=by hand");
    assert.equal(chunk.output.words_total, 2);
    assert.equal((await call("events")).output.event_count, 2);

    const elsewhere = await call("result", `--api-base=${t.model.origin}`);
    assert.match(elsewhere.said, /^error: me.json belongs to/);
    const refused = await call("result", "--api-key=anky_wrong");
    assert.deepEqual([refused.code, /401/.test(refused.said)], [1, true]);
    assert.equal(readJson(`${t.home.path}/me.json`).anky_api_key, api_key);
  },
);

testScript("a poor draft is sent when the next one fails", async (t) => {
  t.model.chat = ({ body }) =>
    body.messages[1].content.includes("no good")
      ? new Response(null, { status: 400 })
      : completion("the same five words again");
  const { code, said, output } = await t.run();
  assert.equal(code, 0, said);
  assert.equal(output.result.words_total, 4 * 5);
});

/** An answer that never ends: half a word every `ms`, until the script hangs up. */
function rambling(ms) {
  let [timer, count] = [0, 0];
  const events = new ReadableStream({
    start(controller) {
      timer = setInterval(() => {
        const content = count++ % 2
          ? "ly"
          : ` w${crypto.randomUUID().slice(-6)}`;
        const event = JSON.stringify({ choices: [{ delta: { content } }] });
        controller.enqueue(new TextEncoder().encode(`data: ${event}\n\n`));
      }, ms);
    },
    cancel: () => clearInterval(timer),
  });
  return new Response(events, {
    headers: { "Content-Type": "text/event-stream" },
  });
}

testScript(
  "a model that rambles is cut off after 50 whole words",
  async (t) => {
    t.app.services.settings.practiceTargetSeconds = 5;
    t.model.chat = () => rambling(1);
    const { code, said, output } = await t.run();
    assert.equal(code, 0, said);
    assert.match(
      readJson(output.log_file).chunks[0].text,
      /^(w\w{6}ly ?){50}$/,
    );
  },
);

testScript(
  "a slow model's first words are sent before the silence",
  async (t) => {
    t.network.secondsPerCall = 0.6;
    t.app.services.settings.practiceTargetSeconds = 0.5;
    t.model.chat = ({ body }) =>
      body.messages[0].content.includes("without stopping")
        ? rambling(50)
        : completion("Ready.");
    const { code, said } = await t.run("--timeout-seconds=1");
    assert.equal(code, 0, said);
  },
);

testScript(
  "a server that will not stream is asked for whole answers",
  async (t) => {
    const { chat } = t.model;
    const error = {
      message: "You may not stream this model.",
      param: "stream",
    };
    t.model.chat = ({ body }) =>
      body.stream ? Response.json({ error }, { status: 400 }) : chat();
    t.network.secondsPerCall = 0.35;
    const { code, said } = await t.run();
    assert.equal(code, 0, said);

    // Nearly every prompt begins as the last did, so a local server reads only its end.
    const prompts = t.model.calls.slice(3, -1)
      .map(({ body }) =>
        body.messages[1].content.split("\n").slice(0, 2).join()
      );
    const fresh = prompts.filter((now, i) =>
      i > 0 && !now.startsWith(prompts[i - 1])
    );
    assert.deepEqual([prompts.length > 41, fresh.length], [true, 1]);
  },
);

testScript("a key that Anky's own client saved is not sent here", async (t) => {
  const folder = `${t.home.path}/.local/state/anky-agent`;
  await Deno.mkdir(folder, { recursive: true });
  await Deno.writeTextFile(`${folder}/night-owl.json`, '{"anky_api_key": "k"}');
  const { code, said } = await t.run();
  assert.equal(code, 1);
  assert.match(said, /key of an unknown server/);
});
