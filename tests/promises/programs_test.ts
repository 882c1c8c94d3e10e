/** A program that follows a release's manual must still work. If one fails, fix the code. */
import assert from "node:assert/strict";
import { firewriter } from "@/tests/cli/shell.ts";
import { pass } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { runExamples } from "@/tests/support/doc_examples.ts";
import { findProgram, testNeeding } from "@/tests/support/programs.ts";
import { storeRecords } from "@/tests/support/records.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import { releases } from "./releases.ts";

const curlTest = testNeeding({ curl: findProgram("curl") });

/**
 * Types a manual's shell session at a test's own server. Each call of the result
 * types the next command, with what the reader must fill in, and gives the reply.
 */
function sessionAt(url, cwd, session) {
  const [setUp, ...commands] = session.replaceAll("http://localhost:8787", url)
    .split(/\n(?=api )/);
  assert.ok(setUp.includes(url));
  return async (blanks = {}, env = {}) => {
    const command = Object.entries(blanks)
      .reduce((typed, blank) => typed.replace(...blank), commands.shift());
    const args = ["-c", `${setUp}\n${command}`];
    const { stdout } = await new Deno.Command("bash", { args, cwd, env })
      .output();
    return JSON.parse(new TextDecoder().decode(stdout));
  };
}

for (const { version, json } of releases()) {
  const programs = json("programs.json");

  for (const library of ["audio", "codec", "storage"]) {
    Deno.test(`the ${library} examples of ${version} print what they say`, async () => {
      assert.ok(await runExamples(library, programs[library]) >= 2);
    });
  }

  curlTest(
    `a writer's script of ${version} signs in, stores and searches`,
    async () => {
      using folder = temporaryFolder();
      await using app = await createTestApp();
      const next = sessionAt(app.serve(), folder.path, programs.writer);
      assert.deepEqual(await next(), { ok: true });
      assert.deepEqual(await next({ 123456: app.lastMail().code }), {
        ok: true,
      });
      const { id } = await next();
      const { sessions: [found] } = await next();
      assert.deepEqual([found.id, found.snippet.match], [id, "rain"]);
    },
  );

  curlTest(
    `an agent's loop of ${version} ends in an anky and a streak`,
    async () => {
      using folder = temporaryFolder();
      await using app = await createTestApp({
        now: Date.UTC(2026, 2, 10, 9),
        env: { PRACTICE_TARGET_SECONDS: "15" },
      });
      const next = sessionAt(app.serve(), folder.path, programs.agent);
      const key = { KEY: (await next()).api_key };
      const { session_id } = await next({}, key);
      app.clock.advance(20_000);
      assert.equal((await next({ "…": session_id }, key)).ok, true);
      await pass(app, 70_000);
      const { anky_id } = await next({ "…": session_id }, key);
      const anky = await next({ "…": anky_id }, key);
      assert.ok(anky.title && anky.reflection && anky.image_url && anky.url);
      await next({ "…": anky_id }, key);
      const { runs: [run], streak } = await next({}, key);
      assert.deepEqual([run.observation, streak.current], [
        "I hedge before every verb.",
        1,
      ]);
    },
  );
}

Deno.test("an owner's commands work as every release's manual shows them", async () => {
  using folder = temporaryFolder();
  await using app = await createTestApp({ file: true });
  const email = "you@example.com";
  await storeRecords(await app.signIn(email), [{ id: "a" }]);
  await app.stop();
  const [backup, zip] = ["site.backup", "you.zip"].map((name) =>
    `${folder.path}/${name}`
  );
  const moved = { KV_PATH: `${folder.path}/moved.db` };
  const steps = [
    [app.env, "doctor"],
    [app.env, "backup", backup],
    [moved, "restore", backup, "--dry-run"],
    [moved, "restore", backup],
    [moved, "export-user", email, zip],
    [moved, "import", zip, "--user", email],
    [moved, "delete-user", email],
    [moved, "compact"],
  ];
  for (const step of steps) {
    const { code, err } = await firewriter(...step);
    assert.equal(code, 0, `${step[1]}: ${err}`);
  }
  const { out } = await firewriter(moved, "import", zip, "--dry-run");
  assert.equal(JSON.parse(out)[0].text, "The kettle ticked as it cooled.");
  assert.equal((await firewriter(moved, "export-user", email, zip)).code, 1);
  assert.equal((await firewriter(moved, "backup")).code, 2);
});
