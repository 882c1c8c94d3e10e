/** A site moves between databases and runtimes, and stays the same. */
import assert from "node:assert/strict";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import { assertHolds, releases } from "@/tests/promises/releases.ts";
import { askSite, loadKv, SITE } from "@/tests/promises/site.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { backupFile, backupOf, entriesOf } from "@/tests/support/backups.ts";
import { assertHealthy } from "@/tests/support/database.ts";
import { Postgres, postgresTest } from "@/tests/support/postgres.ts";
import { serverCommand, ServerProcess } from "@/tests/support/process.ts";
import { noise, sentRecord, storeRecords } from "@/tests/support/records.ts";

for (const { version, json } of releases()) {
  postgresTest(
    `the site of ${version} goes from a file to PostgreSQL and back`,
    async () => {
      await using postgres = await Postgres.start();
      const questions = json("questions.json");
      const open = (env) =>
        createTestApp({
          ...SITE,
          env: { ...SITE.env, ...env },
          now: questions.now,
          file: true,
        });
      await using first = await open();
      await using second = await open({ KV_PATH: postgres.url });
      await using third = await open();
      await loadKv(first.services, json("kv.json"));
      const original = await entriesOf(first.services);
      assert(original.length > 15);

      let entries = original;
      for (const app of [second, third]) {
        await using file = await backupFile(await backupOf(entries));
        const report = { progress() {}, problem: assert.fail };
        await restoreBackup(app.services, await checkBackup(file), { report });
        entries = await entriesOf(app.services);
        assert.deepEqual(entries, original);
        assertHolds(await askSite(app, questions), json("answers.json"));
        await assertHealthy(app.services);
      }
    },
  );
}

Deno.test("Node and Deno take turns on one file, and never share it", async () => {
  await using app = await createTestApp({ file: true });
  const client = await app.signIn();
  const text = noise(40_000);
  await storeRecords(client, [{ id: "from-deno", text }]);
  const onNode = (...args) =>
    new ServerProcess([...serverCommand("node"), ...args], {
      cwd: app.folder,
      env: app.env,
    });

  const [refused, reader] = [
    onNode(),
    onNode("backup", "backups/today.backup"),
  ];
  assert.deepEqual([await refused.exited, await reader.exited], [1, 0]);
  assert.match(refused.output, /another Firewriter process is using it/);
  await app.stop();

  await using server = onNode();
  await server.ready();
  await assert.rejects(app.start(), /another Firewriter process is using it/);
  const headers = {
    cookie: client.cookieHeader,
    "content-type": "application/json",
  };
  const read = await fetch(`${server.url}/api/sessions/from-deno`, { headers });
  assert.equal((await read.json()).text, text);
  const body = JSON.stringify(sentRecord({ id: "from-node", text }));
  await (await fetch(`${server.url}/api/session`, {
    method: "POST",
    headers,
    body,
  })).json();
  await server.stop("SIGKILL");

  await app.start();
  assert.equal((await client.get("/api/sessions/from-node")).body.text, text);
  await assertHealthy(app.services);

  // The backup made its own folder, and counts its parts as a restore does.
  const restorer = new ServerProcess([
    ...serverCommand("node"),
    "restore",
    "backups/today.backup",
  ], { cwd: app.folder });
  assert.equal(await restorer.exited, 0, restorer.output);
  const [count] = /\d+ entries/.exec(reader.output);
  assert.match(restorer.output, RegExp(`Restored ${count}`));
});
