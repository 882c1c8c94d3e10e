import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { collectSource } from "@/scripts/build/source.ts";
import { findProgram, testNeeding } from "@/tests/support/programs.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";

const gitTest = testNeeding({ git: findProgram("git") });

const PROJECT = {
  "package.json": '{"version": "2.1.0"}',
  "main.ts": "// é\nserve();\n",
  "lib/a.ts": "export {};\n",
  "lib/wasm.gen.ts": "SECRET",
  ".env": "SECRET",
  "lib/.env.ts": "SECRET",
  "lib/keys.json": "SECRET",
  "static/site.pem": "SECRET",
  "data/firewriter.db": "SECRET",
  "data/journal.md": "SECRET",
  "journal.md": "SECRET",
};

Deno.test("without git, the archive holds source and nothing else", async () => {
  using root = temporaryFolder(PROJECT);
  Deno.symlinkSync(`${root.path}/.env`, `${root.path}/lib/link.ts`);
  Deno.symlinkSync(`${root.path}/data`, `${root.path}/docs`);
  const { manifest, texts } = await collectSource(root.path);
  assert.deepEqual(manifest.files, [
    { path: "main.ts", bytes: 15, lines: 2, commit: null },
    { path: "package.json", bytes: 20, lines: 1, commit: null },
    { path: "lib/a.ts", bytes: 11, lines: 1, commit: null },
  ]);
  assert.deepEqual(texts, manifest.files.map(({ path }) => PROJECT[path]));
  assert.deepEqual([manifest.version, manifest.git], ["2.1.0", null]);
});

gitTest(
  "with git, files name their commit and ignored ones stay out",
  async () => {
    using root = temporaryFolder({
      ...PROJECT,
      ".gitignore": "private.ts",
      "lib/private.ts": "SECRET",
    });
    const git = (...args) =>
      execFileSync("git", [
        ...["-c", "user.name=Test", "-c", "user.email=test@example.com"],
        ...["-c", "commit.gpgsign=false"],
        ...args,
      ], { cwd: root.path });
    git("init", "--initial-branch=trunk");
    git("add", ".");
    git("commit", "-m", "Begin here");
    Deno.writeTextFileSync(`${root.path}/lib/a.ts`, "changed");
    git("commit", "-am", "Change a");

    const { git: state, files } = (await collectSource(root.path)).manifest;
    assert.deepEqual(files.map(({ path, commit }) => [path, commit.subject]), [
      ["main.ts", "Begin here"],
      ["package.json", "Begin here"],
      ["lib/a.ts", "Change a"],
    ]);
    assert.equal(
      state.commits[0].hash,
      String(git("rev-parse", "HEAD")).trim(),
    );
    const { branch, is_dirty, commit_count } = state;
    assert.deepEqual([branch, is_dirty, commit_count], ["trunk", false, 2]);
    Deno.writeTextFileSync(`${root.path}/main.ts`, "not committed");
    assert((await collectSource(root.path)).manifest.git.is_dirty);
  },
);
