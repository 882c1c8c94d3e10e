import assert from "node:assert/strict";
import * as fs from "node:fs";
import { Folder } from "@/lib/cli/pull/folder.ts";
import { Journal } from "@/lib/cli/pull/journal.ts";
import { recoveryText } from "@/lib/encryption/keys.ts";
import { saveReflection } from "@/lib/server/records/change.ts";
import { createTestApp } from "../support/app.ts";
import { snapshotOf } from "../support/backups.ts";
import { convert, quickKey, turnOn } from "../support/encryption.ts";
import { READING } from "../support/model.ts";
import { NOON, storeRecords, UNLIMITED } from "../support/records.ts";
import { temporaryFolder } from "../support/temporary_folder.ts";
import { firewriter } from "./shell.ts";

const DAY = "writing/2026/2026-03-10";
const RUNS = [
  { id: "a", text: "It rained and", created_at: NOON - 2 },
  { id: "b", text: "then it stopped.", created_at: NOON - 1, piece_id: "a" },
];
const [A, B] = [`${DAY}-it-rained-and.md`, `${DAY}-then-it-stopped.md`];

function markdownIn(root) {
  const paths = fs.readdirSync(root, { recursive: true })
    .filter((path) => path.endsWith(".md")).sort();
  return Object.fromEntries(
    paths.map((path) => [path, fs.readFileSync(`${root}/${path}`, "utf8")]),
  );
}

function testPull(name, body) {
  Deno.test(name, async () => {
    await using app = await createTestApp({ now: NOON, env: UNLIMITED });
    using folder = temporaryFolder();
    const site = app.serve();
    const writer = await app.signIn();
    const tokenOf = async (client) =>
      (await client.post("/api/tokens", { name: "Notes", scope: "read" })).body;
    const { id: tokenId, token } = await tokenOf(writer);
    const root = folder.path;
    const attempt = (FIREWRITER_TOKEN, ...args) =>
      firewriter({ FIREWRITER_TOKEN }, "pull", root, "--site", site, ...args);
    async function pull(...args) {
      const outcome = await attempt(token, ...args);
      assert.equal(outcome.code, 0, outcome.err);
      return outcome;
    }
    await storeRecords(writer, RUNS);
    await writer.put("/api/pieces/a", { title: "Rain" });
    const files = () => markdownIn(root);
    const paths = () => Object.keys(files());
    const tools = { tokenOf, attempt, pull, files, paths };
    await body({ app, writer, root, token, tokenId, ...tools });
  });
}

testPull("a folder follows records, notes, names and deletions", async (t) => {
  assert.equal((await t.pull()).out, "Wrote 3 files.");
  assert.deepEqual(t.paths(), ["pieces/rain.md", A, B]);
  assert.match(
    t.files()["pieces/rain.md"],
    /# Rain\n\nIt rained and then it stopped\.\n$/,
  );
  assert.equal(fs.statSync(`${t.root}/${A}`).mode & 0o777, 0o600);
  assert.equal((await t.pull()).out, "Up to date.");

  await t.writer.post("/api/sessions/a/observation", { text: "I dawdle." });
  await t.writer.put("/api/pieces/a", { title: "Sun" });
  await t.writer.delete("/api/sessions/b");
  await t.pull();
  assert.deepEqual(t.paths(), ["pieces/sun.md", A]);
  assert.match(t.files()[A], /observation: "I dawdle\."/);
  const journal = `${t.root}/.firewriter/journal.jsonl`;
  assert.doesNotMatch(
    t.files()["pieces/sun.md"] + fs.readFileSync(journal),
    /stopped/,
  );

  await t.writer.delete("/api/sessions/a");
  await t.pull();
  assert.deepEqual(t.paths(), []);
});

testPull("a file that the writer made or changed stays as it is", async (t) => {
  fs.mkdirSync(`${t.root}/pieces`);
  fs.writeFileSync(`${t.root}/pieces/rain.md`, "Mine.");
  await t.pull();
  for (const path of t.paths()) fs.appendFileSync(`${t.root}/${path}`, "More.");
  const changed = t.files();
  await t.writer.post("/api/sessions/a/observation", { text: "I dawdle." });
  await t.writer.delete("/api/sessions/b");
  const { err } = await t.pull();
  assert.equal(err.match(/which you have changed/g).length, 3);
  const { [A.replace(".md", "_2.md")]: a, "pieces/rain_3.md": piece, ...rest } =
    t.files();
  assert.deepEqual(rest, changed);
  assert.match(a, /I dawdle/);
  assert.match(piece, /\nIt rained and\n$/);
});

testPull("any title or id makes a safe name of its own", async (t) => {
  const titles = ["../../Up", "UP", 'u<p>:"|?*', "😀", "𠀀".repeat(100)];
  const ids = ["__proto__", "X", "x", "..a", "~"];
  await storeRecords(
    t.writer,
    titles.map((title, i) => ({ id: ids[i], title })),
  );
  await t.writer.put("/api/pieces/a", { title: "NUL" });
  await t.pull();
  const names = ["", "-up", "-up_2", "-u-p", `-${"𠀀".repeat(40)}`];
  assert.deepEqual(
    t.paths(),
    ["pieces/nul-piece.md", A, B, ...names.map((name) => `${DAY}${name}.md`)]
      .sort(),
  );
});

testPull("a restore takes nothing out of the folder", async (t) => {
  const restore = await snapshotOf(t.app);
  await storeRecords(t.writer, [{ id: "c", text: "Lost.", piece_id: "a" }]);
  await t.writer.post("/api/sessions/a/observation", { text: "I dawdle." });
  await t.writer.put("/api/pieces/a", { title: "Sun" });
  const { user } = (await t.writer.get("/api/me")).body;
  await saveReflection(t.app.services, user.id, "b", {
    ...READING,
    model: "m",
  });
  await t.pull();
  const before = t.files();
  assert.match(before[B], /spare key/);
  await restore();
  await t.pull();
  assert.deepEqual(t.files(), before);

  // Now only the piece's file has the lost text.
  fs.rmSync(`${t.root}/${DAY}-lost.md`);
  t.app.clock.advance(1000);
  await storeRecords(t.writer, [{ id: "d", text: "Later.", piece_id: "a" }]);
  await t.pull();
  assert.match(t.files()["pieces/sun.md"], /Lost\.\n$/);
  assert.match(t.files()["pieces/sun-incomplete.md"], /stopped\.\n\nLater/);
});

testPull("an encrypted account needs its own recovery file", async (t) => {
  const key = await turnOn(t.writer);
  const identity = `${t.root}/key.txt`;
  assert.match((await t.attempt(t.token)).err, /encrypted.*--identity/);
  fs.writeFileSync(identity, recoveryText(await quickKey()));
  const wrong = await t.attempt(t.token, "--identity", identity);
  assert.match(wrong.err, /does not hold this account's present key/);
  assert.deepEqual([wrong.code, t.paths()], [1, []]);

  fs.writeFileSync(identity, recoveryText(key));
  await t.pull("--identity", identity);
  assert.match(t.files()["pieces/rain.md"], /It rained and then it stopped/);
  await t.writer.delete("/api/encryption");
  await convert(t.writer, key);
  await t.pull();
  assert.deepEqual(t.paths(), ["pieces/rain.md", A, B]);
});

testPull("another's token, or a revoked one, changes nothing", async (t) => {
  await t.pull();
  const before = t.files();
  const other = await t.app.signIn("other@example.com");
  await storeRecords(other, [{ id: "theirs" }]);
  await t.writer.delete(`/api/tokens/${t.tokenId}`);
  for (
    const [token, cause] of [
      [(await t.tokenOf(other)).token, /follows another account/],
      [t.token, /401.*revoked/],
      [undefined, /Set FIREWRITER_TOKEN/],
    ]
  ) {
    const { code, err } = await t.attempt(token);
    assert.match(err, cause);
    assert.deepEqual([code, t.files()], [1, before]);
  }
});

testPull(
  "a folder that has lost its journal gets no second copies",
  async (t) => {
    await t.pull();
    fs.rmSync(`${t.root}/.firewriter`, { recursive: true });
    await t.pull();
    await t.writer.delete("/api/sessions/b");
    await t.pull();
    assert.deepEqual(t.paths(), ["pieces/rain.md", A]);
  },
);

Deno.test("a file is still known as ours after a kill at any line of the journal", async () => {
  for (let survives = 0; survives < 6; survives++) {
    using folder = temporaryFolder({ ".firewriter/journal": "" });
    const path = `${folder.path}/.firewriter/journal`;
    const open = (journal = new Journal(path)) =>
      new Folder(folder.path, journal, assert.fail);
    await open().write("key", "old.md", "one");

    const journal = new Journal(path);
    let lines = 0;
    const dying = (change) => (...args) => {
      if (lines++ < survives) return change(...args);
      fs.appendFileSync(path, '\n["files","ke');
      throw new Error("killed");
    };
    const killed = open({
      table(name) {
        const table = journal.table(name);
        return { ...table, set: dying(table.set), delete: dying(table.delete) };
      },
    });
    await assert.rejects(async () => {
      await killed.write("key", "old.md", "two");
      await killed.write("key", "new.md", "three");
    }, /killed/);

    await open().write("key", "new.md", "four");
    assert.deepEqual(markdownIn(folder.path), { "new.md": "four" });
  }
});
