import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { createTestApp } from "../support/app.ts";
import { turnOn } from "../support/encryption.ts";
import { temporaryFolder } from "../support/temporary_folder.ts";
import { exportOf, JRNL, read, sampleRecord } from "../transfer/samples.ts";
import { firewriter } from "./shell.ts";

Deno.test("import names each choice that it made, and takes another", async () => {
  using folder = temporaryFolder();
  const files = {
    "jrnl.txt": JRNL,
    "note.txt": Buffer.from("Naïve.", "latin1"),
    "2024-03-15.md": "",
  };
  const paths = Object.entries(files).map(([name, content]) => {
    writeFileSync(`${folder.path}/${name}`, content);
    return `${folder.path}/${name}`;
  });
  const run = (...flags) =>
    firewriter({ KV_PATH: `${folder.path}/db` }, "import", ...paths, ...flags);
  const textsOf = async (...flags) =>
    JSON.parse((await run("--dry-run", ...flags)).out).map(({ text }) => text);

  const { code, err } = await run("--dry-run");
  assert.equal(code, 0);
  assert.match(err, /jrnl.txt: Split into 2 entries/);
  assert.match(err, /note.txt: It has no date, and takes its file's: \d{4}-/);
  assert.match(err, /note.txt: Read as /);
  assert.match(err, /15.md: Skipped: no words/);
  assert.deepEqual(await textsOf("--keep-whole", "--skip-undated"), [
    JRNL.trim(),
  ]);
  assert.equal((await textsOf("--encoding", "latin1")).at(-1), "Naïve.");
  assert.match(
    (await run("--dry-run", "--encoding", "morse")).err,
    /"morse" is not an encoding/,
  );

  const user = ["--user", "writer@example.com"];
  assert.match(
    (await run(...user, "--keep-whole", "--create")).out,
    /Imported 2 records/,
  );
  const typo = await run("--user", "writer@example.con");
  assert.equal(typo.code, 1);
  assert.match(typo.err, /no account for writer@example.con.*--create/);
  assert.match(
    (await run(...user, "--dry-run")).err,
    /Already there: 3 records/,
  );
  assert.match((await run(...user)).out, /Imported 0 records.*3 already there/);
});

Deno.test("a piece survives import and export, and a later name is kept", async () => {
  using folder = temporaryFolder();
  const [zip, email] = [`${folder.path}/a.zip`, "writer@example.com"];
  const run = (...args) =>
    firewriter({ KV_PATH: `${folder.path}/db` }, ...args);
  const next = {
    id: "b",
    piece_id: "a",
    mode: "range",
    target_words: 10,
    target_seconds: 0,
  };
  const records = [{ id: "a" }, { ...next, text: "word ".repeat(12) }].map(
    sampleRecord,
  );
  for (const title of ["Kitchens", "An older name"]) {
    writeFileSync(
      zip,
      await exportOf(records, {
        pieces: [{ id: "a", title, goal_words: 900 }],
      }),
    );
    assert.equal(
      (await run("import", zip, "--user", email, "--create")).code,
      0,
    );
  }
  await run("export-user", email, zip);
  const back = await read({ "a.zip": readFileSync(zip) });
  assert.deepEqual(back.pieces, [{
    id: "a",
    title: "Kitchens",
    goal_words: 900,
  }]);
  assert.deepEqual([back.records[1].piece_id, back.records[1].target_words], [
    "a",
    10,
  ]);
});

Deno.test("an encrypted account takes a diary once, and a deleted record comes back", async () => {
  await using app = await createTestApp({ file: true });
  const email = "writer@example.com";
  const client = await app.signIn(email);
  await turnOn(client);
  const [diary, zip] = [`${app.folder}/jrnl.txt`, `${app.folder}/a.zip`];
  writeFileSync(diary, JRNL);
  writeFileSync(zip, await exportOf([sampleRecord({ id: "own" })]));
  async function importBoth() {
    await app.stop();
    const run = await firewriter(
      app.env,
      "import",
      diary,
      zip,
      "--user",
      email,
    );
    await app.start();
    return run;
  }

  assert.match((await importBoth()).out, /Imported 3 records/);
  assert.equal((await client.delete("/api/sessions/own")).status, 200);
  const { out, err } = await importBoth();
  assert.match(out, /Imported 1 record .*2 already there/);
  assert.match(err, /2 entries .* by day and length/);
  assert.equal((await client.get("/api/sessions/own")).status, 200);
});
