/** A database that is emptied or damaged is noticed, and costs no backup. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { DAY_MS } from "@/lib/record/time.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { Upkeep } from "@/lib/server/upkeep/schedule.ts";
import { firewriter } from "../cli/shell.ts";
import { createTestApp } from "../support/app.ts";
import { allEntries, assertHealthy } from "../support/database.ts";
import { runUpkeep } from "../support/drill.ts";
import { Postgres, postgresTest, sql } from "../support/postgres.ts";
import { serverCommand, ServerProcess } from "../support/process.ts";
import { noise, storeRecords } from "../support/records.ts";
import { temporaryFolder } from "../support/temporary_folder.ts";
import { backupsOf, siteOnFile } from "./site.ts";

const PAGE_BYTES = 4096;
const LEAF_PAGE = 0x0a;

/** A site with 60 records, an owner, and a backup. */
async function backedUpSite(env) {
  const app = await siteOnFile({
    OWNER_EMAIL: "writer@example.com",
    PORT: "0",
    ...env,
  });
  app.writer = await app.signIn();
  await storeRecords(
    app.writer,
    Array.from(
      { length: 60 },
      (_, i) => ({ id: `r${i}`, text: noise(300, `${i}`) }),
    ),
  );
  await runUpkeep(app);
  return app;
}

const LOSSES = {
  emptied: (path) => fs.truncateSync(path),
  removed: (path) => fs.rmSync(path),
  "replaced by a new database": async (path) => {
    fs.rmSync(path);
    await (await openKv(path)).close();
  },
  "written over": (path) => fs.writeFileSync(path, noise(20_000)),
};

for (const [name, lose] of Object.entries(LOSSES)) {
  Deno.test(`a file that was ${name} is refused, with the command that brings it back`, async () => {
    await using app = await backedUpSite();
    const backups = backupsOf(app);
    const [{ path }] = backups;
    await app.stop();
    await lose(app.env.KV_PATH);
    for (const args of [["serve"], ["serve"], ["doctor"], ["backup", path]]) {
      const { code, err } = await firewriter(app.env, ...args);
      assert.equal(code, 1, err);
      assert(err.includes(`firewriter restore --force ${path}`), err);
    }
    assert.deepEqual(backupsOf(app), backups);

    assert.equal(
      (await firewriter(app.env, "restore", "--force", path)).code,
      0,
    );
    await app.start();
    assert.equal((await app.writer.get("/api/sessions/r59")).status, 200);
  });
}

Deno.test("an emptied file is refused with no backups too, and a new site can still be started", async () => {
  await using app = await siteOnFile({ PORT: "0" });
  await app.stop();
  fs.truncateSync(app.env.KV_PATH);
  const { err } = await firewriter(app.env, "serve");
  assert.match(err, /To start a new site instead, delete the empty file\.$/);
  fs.rmSync(app.env.KV_PATH);
  await using server = new ServerProcess(serverCommand(), {
    cwd: app.folder,
    env: app.env,
  });
  await server.ready();
});

Deno.test("a file that is removed under the server fails its health, and is not backed up", async () => {
  await using app = await backedUpSite();
  const backups = backupsOf(app);
  fs.rmSync(app.env.KV_PATH);
  const { status, body } = await app.writer.get("/api/health");
  assert.deepEqual([status, body.code], [503, "database_damaged"]);
  assert.equal((await app.writer.delete("/api/sessions/r1")).status, 503);
  app.clock.advance(40 * DAY_MS);
  await runUpkeep(app);
  assert.deepEqual(backupsOf(app), backups);
  assert.match(app.logs.join("\n"), /database is damaged.*restore --force/);
});

for (const runtime of ["deno", "node"]) {
  Deno.test(`a zeroed page is found at the start, and the owner is told, on ${runtime}`, async () => {
    await using app = await backedUpSite();
    const [{ path }] = backupsOf(app);
    const { KV_PATH } = app.env;
    await app.stop();
    // Compacting leaves no free page, so the one that is found is in use.
    assert.equal((await firewriter(app.env, "compact")).code, 0);
    const bytes = fs.readFileSync(KV_PATH);
    const leaves = Array.from(
      { length: bytes.length / PAGE_BYTES },
      (_, i) => i * PAGE_BYTES,
    )
      .filter((at) => bytes[at] === LEAF_PAGE)
      .filter((at) =>
        bytes.subarray(at, at + PAGE_BYTES).includes('"word_count"')
      );
    const start = leaves[leaves.length >> 1];
    fs.writeFileSync(KV_PATH, bytes.fill(0, start, start + PAGE_BYTES));

    await using server = new ServerProcess(serverCommand(runtime), {
      cwd: app.folder,
      env: app.env,
    });
    await server.ready();
    await server.says(/The database is damaged: .*restore --force .*\.backup/);
    const headers = { cookie: app.writer.cookieHeader };
    const get = async (path) =>
      (await fetch(server.url + path, { headers })).json();
    assert.equal((await get("/api/health")).code, "database_damaged");
    assert.match(
      (await get("/api/sessions?limit=60")).error,
      /restore a backup/,
    );
    assert.match((await get("/api/ops/live")).warnings[0], /is damaged/);
    await server.stop();
    assert.match((await firewriter(app.env, "doctor")).err, /restore --force/);

    assert.equal(
      (await firewriter(app.env, "restore", "--force", path)).code,
      0,
    );
    await app.start();
    assert.equal((await app.writer.get("/api/sessions/r30")).status, 200);
    await assertHealthy(app.services);
  });
}

Deno.test("a flipped bit is named by backup, restore and doctor, and costs one record", async () => {
  for (const at of [0, 20, -40]) {
    await using app = await backedUpSite();
    const { key, value } = (await allEntries(app.services.kv))
      .find(({ key }) => key[0] === "records" && key.at(-1) === "r7");
    await app.services.kv.atomic().set(key, value.with(at, value.at(at) ^ 0x40))
      .commit();
    const named = /^records\/.*\/r7: [^\n]*$/m;

    app.clock.advance(DAY_MS);
    await runUpkeep(app);
    const { body: live } = await app.writer.get("/api/ops/live");
    assert.match(live.warnings.join(), /Damaged values at the last check: 1\./);
    assert.match(
      live.errors.map(({ message }) => message).join("\n"),
      /^Damaged: records.*\/r7: [^\n]*$/,
    );
    assert.equal(backupsOf(app).length, 2);

    const path = `${app.folder}/by-hand.backup`;
    const backup = await firewriter(app.env, "backup", path);
    assert.equal(backup.code, 1);
    assert.match(backup.err, named);
    await app.stop();
    const restore = await firewriter(app.env, "restore", "--force", path);
    assert.equal(restore.code, 0);
    assert.match(restore.err, named);
    const doctor = await firewriter(app.env, "doctor");
    assert.match(doctor.err, named);
    assert.match(doctor.out, /60 records and found 1 problem/);

    await app.start();
    assert.equal((await app.writer.get("/api/sessions/r8")).status, 200);
    assert.equal((await app.writer.delete("/api/sessions/r7")).status, 200);
    const { out } = await firewriter(app.env, "doctor");
    assert.match(out, /59 records and found no problem/);
  }
});

postgresTest(
  "an emptied table is noticed by a live server, and refused by the next",
  async () => {
    await using postgres = await Postgres.start();
    using folder = temporaryFolder();
    const env = { KV_PATH: postgres.url, PORT: "0" };
    await using app = await createTestApp({ env });
    const writer = await app.signIn();
    const path = `${folder.path}/site.backup`;
    await firewriter(env, "backup", path);
    const upkeep = new Upkeep(app.services);
    await upkeep.round();
    await sql(postgres.url, "truncate firewriter");
    assert.equal((await writer.get("/api/sessions")).status, 401);
    await upkeep.round();
    await assert.rejects(app.signIn());
    assert.equal((await app.client().get("/api/health")).status, 503);
    await app.stop();

    assert.match((await firewriter(env, "serve")).err, /it is empty, though/);
    assert.equal((await firewriter(env, "restore", path)).code, 0);
    await app.start();
    assert.equal((await writer.get("/api/sessions")).status, 200);
  },
);
