import assert from "node:assert/strict";
import { COMMANDS } from "@/lib/cli/run.ts";
import { key } from "@/lib/server/store/keys.ts";
import { setValue } from "@/lib/server/store/values.ts";
import { createTestApp } from "../support/app.ts";
import { answersTo, assertNoTrace, furnishAccount } from "../support/writer.ts";
import { firewriter, spawnFirewriter } from "./shell.ts";

Deno.test("help lists every command, and a misuse exits with 2", async () => {
  const { code, out } = await firewriter({}, "--help");
  assert.equal(code, 0);
  for (const name of Object.keys(COMMANDS)) assert(out.includes(`  ${name} `));
  assert.match((await firewriter({}, "restore", "-h")).out, /--force/);
  const misuses = {
    "toString": /no command "toString"/,
    "backup": /missing/,
    "doctor now": /"now" is one too many/,
    "restore file --froce": /--froce/,
    "delete-user nobody": /not an email address/,
    "import file": /--user EMAIL, or --dry-run/,
    "import file --dry-run --time-zone Mars": /"Mars"/,
  };
  for (const [line, cause] of Object.entries(misuses)) {
    const { code, err } = await firewriter({}, ...line.split(" "));
    assert.equal(code, 2, line);
    assert.match(err, cause);
    assert.match(err, /Usage: firewriter/);
  }
});

Deno.test("delete-user leaves nothing of a user, and import brings the export back", async () => {
  await using app = await createTestApp({ file: true });
  const { client, user } = await furnishAccount(app);
  const other = await furnishAccount(app, "other@example.com");
  const [answers, others] = [
    await answersTo(client),
    await answersTo(other.client),
  ];
  const run = firewriter.bind(null, app.env);
  const zip = `${app.folder}/writer.zip`;

  assert.equal((await run("export-user", "Writer@Example.com", zip)).code, 0);
  assert.match(
    (await run("delete-user", user.email)).err,
    /another Firewriter process/,
  );
  await app.stop();
  assert.equal((await run("delete-user", user.email)).code, 0);
  assert.match((await run("delete-user", user.email)).err, /^No account/);
  // "No account" would pass for an erasure that is done.
  const KV_PATH = `${app.folder}/mistyped.db`;
  const astray = await firewriter({ KV_PATH }, "delete-user", user.email);
  assert.match(astray.err, /mistyped.db \(KV_PATH\) cannot be opened/);
  await app.start();
  await assertNoTrace(app.services, user);
  assert.deepEqual(await answersTo(other.client), others);

  await app.stop();
  assert.match(
    (await run("import", zip, "--user", user.email, "--create")).out,
    /Imported 3 records/,
  );
  assert.match(
    (await run("import", zip, "--user", user.email)).out,
    /0 records.*3 already/,
  );
  await app.start();
  await client.signIn(user.email);
  assert.deepEqual(await answersTo(client), answers);
  assert.equal((await client.get("/api/weapons")).body.weapons.length, 1);
});

Deno.test("a dry run prints a folder's entries, and names the one it cannot date", async () => {
  await using app = await createTestApp({ file: true });
  const folder = `${app.folder}/diary`;
  await Deno.mkdir(`${folder}/old`, { recursive: true });
  await Deno.writeTextFile(`${folder}/old/2019-11-24.txt`, "Rain.");
  await Deno.writeTextFile(
    `${folder}/b.md`,
    "---\ndate: 01/02/2024\n---\nSnow.",
  );
  const run = firewriter.bind(null, app.env, "import", "--dry-run");
  const rain = { day: "2019-11-24", text: "Rain." };

  const unsure = await run(folder);
  assert.deepEqual([unsure.code, JSON.parse(unsure.out)], [1, [rain]]);
  assert.match(unsure.err, /b\.md: .*01\/02\/2024[^]*--date-order/);
  const sure = await run(folder, "--date-order", "day-first");
  assert.deepEqual([sure.code, JSON.parse(sure.out)], [0, [rain, {
    day: "2024-02-01",
    text: "Snow.",
  }]]);
  assert.match(
    (await run(`${folder}/missing.md`)).err,
    /^No such file.*missing\.md'$/,
  );
});

Deno.test("a second server on one file is refused, as is any work on half a restore", async () => {
  await using app = await createTestApp({ file: true });
  // The environment wins over .env.
  await Deno.writeTextFile(
    `${app.folder}/.env`,
    "\uFEFFKV_PATH=test.db\r\nPORT=bad",
  );
  const second = await spawnFirewriter(app.folder!, { PORT: "0" }).output();
  assert.equal(second.code, 1);
  assert.match(
    new TextDecoder().decode(second.stderr),
    /test\.db.*another Firewriter process/,
  );

  await setValue(app.services.kv.atomic(), key("restoring"), "abc").commit();
  await app.stop();
  const commands = [
    ["serve"],
    ["backup", `${app.folder}/a.backup`],
    ["export-user", "writer@example.com", `${app.folder}/a.zip`],
    ["delete-user", "writer@example.com"],
    ["import", "README.md", "--user", "writer@example.com"],
  ];
  for (const args of commands) {
    const half = await firewriter({ ...app.env, PORT: "0" }, ...args);
    assert.equal(half.code, 1, args[0]);
    assert.match(half.err, /restore.*cut off/);
  }
});
