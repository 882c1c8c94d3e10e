/** A site backs itself up, and keeps few backups. */
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { DAY_MS, HOUR_MS } from "@/lib/record/time.ts";
import { sizeOf } from "@/lib/server/store/file/files.ts";
import { takeOwnBackup } from "@/lib/server/upkeep/own_backup.ts";
import { namesIn } from "@/lib/server/upkeep/partial_files.ts";
import { backupsToRemove } from "@/lib/server/upkeep/retention.ts";
import { Upkeep } from "@/lib/server/upkeep/schedule.ts";
import { firewriter } from "../cli/shell.ts";
import { createTestApp } from "../support/app.ts";
import { tripsOf } from "../support/database.ts";
import { runUpkeep } from "../support/drill.ts";
import { Postgres, postgresTest } from "../support/postgres.ts";
import { noise, storeRecords } from "../support/records.ts";
import { temporaryFolder } from "../support/temporary_folder.ts";
import { backupsOf, siteOnFile } from "./site.ts";

const NOW = Date.UTC(2026, 5, 15, 12);

/** The ages in days of the backups that stay, of those given as `[age, bytes]`. */
function agesKept(given, limits) {
  const backups = given.map(([age, bytes = 100, isBeforeUpgrade]) => (
    { age, at: NOW - age * DAY_MS, bytes, isBeforeUpgrade }
  ));
  const all = { now: NOW, days: 30, spareBytes: Infinity, ...limits };
  const removed = backupsToRemove(backups, all);
  return backups.filter((one) => !removed.includes(one)).map(({ age }) => age);
}

Deno.test("day after day, backups stay few, and reach well back within BACKUP_DAYS", () => {
  for (const [days, most, reach] of [[1, 2, 0], [30, 12, 22], [365, 23, 325]]) {
    let backups = [];
    for (let day = 0; day < 500; day++) {
      const now = NOW + day * DAY_MS;
      backups.unshift({ at: now, bytes: 100 });
      const removed = backupsToRemove(backups, { now, days, spareBytes: 1e9 });
      backups = backups.filter((one) => !removed.includes(one));
      const oldest = (now - backups.at(-1).at) / DAY_MS;
      assert(backups.length <= most, `${backups.length} for ${days} days`);
      assert(
        oldest <= days && oldest >= Math.min(reach, day - 36),
        `${oldest}`,
      );
    }
  }
});

Deno.test("a far smaller backup displaces nothing, until it has stood for a week", () => {
  assert.deepEqual(agesKept([[0], [0.1], [31]]), [0]);
  assert.deepEqual(agesKept([[0, 40], [0.1], [31]]), [0, 0.1]);
  assert.deepEqual(agesKept([[0, 40], [31]], { spareBytes: 0 }), [0, 31]);
  assert.deepEqual(agesKept([[0, 40], [8, 40], [31]]), [0, 8]);
});

Deno.test("the oldest backups give up their room, and the newest never goes", () => {
  const week = [[0], [1], [2], [3], [4]];
  assert.deepEqual(agesKept(week, { spareBytes: 100 }), [0, 1, 2]);
  assert.deepEqual(agesKept(week, { spareBytes: -1e9 }), [0]);
  assert.deepEqual(agesKept([[400]]), [400]);
  assert.deepEqual(agesKept([[0], [0.1, 100, true]]), [0, 0.1]);
});

Deno.test("a site takes a backup when it has none, when it has doubled, and daily", async () => {
  await using app = await siteOnFile({ BACKUP_DAYS: "2" }, { now: NOW });
  const client = await app.signIn();
  const hoursAfterRound = async (ms) => {
    app.clock.advance(ms);
    await runUpkeep(app);
    return backupsOf(app).map(({ at }) => (at - NOW) / HOUR_MS);
  };
  assert.deepEqual(await hoursAfterRound(0), [0]);
  const owners = `${app.folder}/backups/2020-01-01.backup`;
  fs.writeFileSync(owners, "");
  fs.utimesSync(owners, 0, 0);
  assert.deepEqual(await hoursAfterRound(HOUR_MS), [0]);
  await storeRecords(client, [{}, {}]);
  assert.deepEqual(await hoursAfterRound(HOUR_MS), [2]);
  await storeRecords(client, [{}]);
  assert.deepEqual(await hoursAfterRound(23 * HOUR_MS), [2]);
  assert.deepEqual(await hoursAfterRound(HOUR_MS), [26, 2]);
  assert.deepEqual(await hoursAfterRound(25 * HOUR_MS), [51, 26]);

  const [{ path }] = backupsOf(app);
  assert.equal(fs.statSync(path).mode & 0o777, 0o600);
  assert.equal((await firewriter({}, "restore", "--dry-run", path)).code, 0);
  assert(fs.existsSync(owners), "the owner's own files are left alone");
});

Deno.test("a backup that a wrong clock dated ahead holds up no other, and expires", async () => {
  await using app = await siteOnFile({}, { now: NOW });
  app.clock.advance(365 * DAY_MS);
  await runUpkeep(app);
  app.clock.advance(-365 * DAY_MS);
  await runUpkeep(app);
  assert.deepEqual(backupsOf(app).map(({ at }) => at), [NOW, NOW - DAY_MS]);
});

Deno.test("a backup that fails removes nothing, is reported, and is tried again", async () => {
  await using app = await siteOnFile({ OWNER_EMAIL: "writer@example.com" });
  const owner = await app.signIn();
  await runUpkeep(app);
  const good = backupsOf(app);
  app.clock.advance(29 * DAY_MS);
  const { store } = app.services.kv;
  const { list } = store;
  store.list = (range, options) =>
    range.prefix[0] === "records"
      ? Promise.reject(new Error("gone"))
      : list(range, options);
  const upkeep = new Upkeep(app.services);
  await upkeep.round();
  store.list = list;
  assert.deepEqual(backupsOf(app), good);
  assert.equal(fs.readdirSync(`${app.folder}/backups`).length, 2);
  const { body: failed } = await owner.get("/api/ops/live");
  assert.equal(failed.errors[0].message, "The daily backup failed");
  assert.match(failed.warnings.join(), /last good backup is 29 days old/);

  app.clock.advance(HOUR_MS);
  await upkeep.round();
  const { body: mended } = await owner.get("/api/ops/live");
  assert.equal(mended.upkeep.backup.at, backupsOf(app)[0].at);
  assert.deepEqual(mended.warnings, []);
});

Deno.test("a backup that does not read back whole gets no name", async () => {
  await using app = await siteOnFile();
  await storeRecords(await app.signIn(), [{ text: noise(300_000) }]);
  const folder = `${app.folder}/backups`;
  let isSpoiled = false;
  const progress = () => {
    const partial = namesIn(folder).find((name) => name.endsWith(".partial"));
    if (isSpoiled || !partial || !sizeOf(`${folder}/${partial}`)) return;
    fs.writeFileSync(`${folder}/${partial}`, "f", { flag: "r+" });
    isSpoiled = true;
  };
  await assert.rejects(takeOwnBackup(app.services, { progress }), {
    name: "RestoreError",
  });
  assert.deepEqual(namesIn(folder), []);
});

Deno.test("BACKUP_DIR=off takes none, and /privacy says how long they live", async () => {
  await using off = await siteOnFile({ BACKUP_DIR: "Off" });
  await using on = await siteOnFile({ BACKUP_DAYS: "12" });
  await runUpkeep(off);
  assert(!fs.existsSync(`${off.folder}/backups`));
  const [without, daily] = await Promise.all(
    [off, on].map(async (app) => (await app.client().get("/privacy")).body),
  );
  assert.match(daily, /files within a day.*keeps each for 12 days/s);
  assert.match(without, /takes no backups by itself/);
});

Deno.test("the backup command keeps an earlier file that is far larger", async () => {
  await using app = await siteOnFile();
  const client = await app.signIn();
  await storeRecords(client, [{ id: "long", text: noise(9000) }]);
  const path = `${app.folder}/nightly.backup`;
  await firewriter(app.env, "backup", path);
  const first = fs.readFileSync(path);
  await client.delete("/api/sessions/long");
  assert.equal((await firewriter(app.env, "backup", path)).code, 0);
  assert.deepEqual(
    fs.readFileSync(`${app.folder}/nightly.earlier.backup`),
    first,
  );
});

postgresTest(
  "on PostgreSQL one instance backs up, once BACKUP_DIR is set, and the rest stay quiet",
  async () => {
    await using postgres = await Postgres.start();
    using folder = temporaryFolder();
    const open = (BACKUP_DIR) =>
      createTestApp({ env: { KV_PATH: postgres.url, BACKUP_DIR }, now: NOW });
    await using plain = await open();
    await runUpkeep(plain);
    assert.deepEqual(plain.logs, ["Cleared deleted text from the database."]);

    await using a = await open(`${folder.path}/a`);
    await using b = await open(`${folder.path}/b`);
    const upkeeps = [a, b].map(({ services }) => new Upkeep(services));
    const round = () => Promise.all(upkeeps.map((upkeep) => upkeep.round()));
    for (const count of [1, 2]) {
      await round();
      await round();
      assert.equal([a, b].flatMap(backupsOf).length, count);
      for (const { services } of [a, b]) {
        assert.deepEqual(await tripsOf(services.kv, round), []);
      }
      for (const app of [a, b]) app.clock.advance(DAY_MS);
    }
    assert.doesNotMatch([a, b].flatMap(({ logs }) => logs).join(), /fail|not/);
  },
);
