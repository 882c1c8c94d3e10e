/** The upkeep in real processes: on Deno with its narrow permissions, and on Node. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import {
  removeAbandoned,
  writeWhole,
} from "@/lib/server/upkeep/partial_files.ts";
import { firewriter } from "../cli/shell.ts";
import { assertHealthy } from "../support/database.ts";
import { emptyAndRestoreFile } from "../support/drill.ts";
import {
  confinedCommand,
  serverCommand,
  ServerProcess,
} from "../support/process.ts";
import { noise, storeRecords } from "../support/records.ts";
import { temporaryFolder } from "../support/temporary_folder.ts";
import { endingsOfRecords, filesWith, siteOnFile } from "./site.ts";

const COMMANDS = {
  deno: confinedCommand,
  node: () => serverCommand("node"),
};

for (const [runtime, command] of Object.entries(COMMANDS)) {
  Deno.test(`a server backs up, clears its file and notes its accounts, on ${runtime}`, async () => {
    using backups = temporaryFolder();
    await using app = await siteOnFile({
      BACKUP_DIR: `${backups.path}/not/yet`,
    });
    const { folder: cwd, env } = app;
    const client = await app.signIn();
    await storeRecords(client, [{ id: "gone", text: noise(12_000) }]);
    const traces = await endingsOfRecords(app);
    await storeRecords(client, [{ id: "kept" }]);
    await client.delete("/api/sessions/gone");
    await app.stop();
    assert.notDeepEqual(filesWith(traces, cwd), []);

    await using server = new ServerProcess(await command(cwd, env), {
      cwd,
      env,
    });
    await server.ready();
    await server.says(/Backed up to .*not\/yet\/site-.*\.backup/);
    await server.says(/Cleared deleted text/);
    assert.deepEqual(filesWith(traces, cwd), []);
    const newcomer = await server.signIn("newcomer@example.com");
    assert.equal(await server.stop(), 0);
    assert.doesNotMatch(server.output, /could not|failed/);

    await emptyAndRestoreFile(env);
    await app.start();
    assert.equal((await client.get("/api/sessions/kept")).status, 200);
    const headers = { cookie: newcomer.cookie };
    const asked = new Request(`${app.url}/api/sessions`, { headers });
    assert.equal((await app.handle(asked)).status, 200);
  });

  Deno.test(`in a folder that all may read, no file of the site is open to them, on ${runtime}`, async () => {
    using folder = temporaryFolder();
    const cwd = folder.path;
    fs.chmodSync(cwd, 0o755);
    const env = { KV_PATH: "site.db" };
    const openToOthers = () =>
      fs.readdirSync(cwd, { recursive: true }).filter((name) =>
        fs.statSync(`${cwd}/${name}`, { throwIfNoEntry: false })?.mode & 0o077
      );
    for (const mode of [undefined, 0o644]) {
      if (mode) fs.chmodSync(`${cwd}/site.db`, mode);
      await using server = new ServerProcess(await command(cwd, env), {
        cwd,
        env,
      });
      await server.says(mode ? /Firewriter is at/ : /Backed up/);
      assert(fs.existsSync(`${cwd}/site.db-wal`));
      assert.deepEqual(openToOthers(), []);
    }
  });
}

Deno.test("what a killed backup or compact leaves, the next start removes", async () => {
  await using app = await siteOnFile();
  using elsewhere = temporaryFolder();
  const { folder: cwd, env } = app;
  const client = await app.signIn();
  for (let batch = 0; batch < 4; batch++) {
    const text = (i) => noise(20_000, `${batch}-${i}`);
    await storeRecords(
      client,
      Array.from({ length: 60 }, (_, i) => ({ text: text(i) })),
    );
  }
  await app.stop();
  const leftovers = () =>
    [cwd, elsewhere.path].flatMap((folder) => fs.readdirSync(folder))
      .filter((name) => /\.partial$|\.compacting$/.test(name));

  for (const args of [["backup", `${elsewhere.path}/a.backup`], ["compact"]]) {
    const before = leftovers().length;
    const command = new ServerProcess([...serverCommand(), ...args], {
      cwd,
      env,
    });
    using watcher = Deno.watchFs(cwd);
    for await (const _ of watcher) if (leftovers().length > before) break;
    await command.stop("SIGKILL");
  }
  assert.equal(leftovers().length, 2);

  await using server = new ServerProcess(serverCommand(), { cwd, env });
  await server.says(/Cleared deleted text/);
  assert.deepEqual(leftovers(), []);
  await server.stop();
  await app.start();
  await assertHealthy(app.services);
  assert.match((await firewriter(env, "doctor")).out, /240 records/);
});

Deno.test("a backup that is still being written is not taken for a killed one", async () => {
  using folder = temporaryFolder();
  async function* chunks() {
    yield Uint8Array.of(1);
    await removeAbandoned(folder.path);
    yield Uint8Array.of(2);
  }
  await writeWhole(`${folder.path}/a.backup`, chunks());
  assert.deepEqual([...fs.readFileSync(`${folder.path}/a.backup`)], [1, 2]);
  assert.deepEqual(fs.readdirSync(folder.path), ["a.backup"]);
});
