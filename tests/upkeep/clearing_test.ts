/** Deleted text leaves the database's file while the site runs. */
import assert from "node:assert/strict";
import { DAY_MS, HOUR_MS } from "@/lib/record/time.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { Upkeep } from "@/lib/server/upkeep/schedule.ts";
import { allEntries, assertHealthy } from "../support/database.ts";
import { Dice } from "../support/dice.ts";
import { runUpkeep } from "../support/drill.ts";
import { quickKey, turnOn } from "../support/encryption.ts";
import { noise, storeRecords } from "../support/records.ts";
import { temporaryFolder } from "../support/temporary_folder.ts";
import { endingsOfRecords, filesWith, siteOnFile } from "./site.ts";

const REMOVALS = {
  "a deleted record": async (client) => {
    for (const id of ["short", "long"]) {
      await client.delete(`/api/sessions/${id}`);
    }
  },
  "an erased account": (client) => client.delete("/api/me"),
  "text that has since been encrypted": turnOn,
  "text whose writer left while it was being encrypted": async (client) => {
    // The request's own step does no more than these, which come first.
    const older = Array.from({ length: 100 }, (_, i) => ({
      id: `older-${i}`,
      created_at: Date.UTC(2020, 0, 1),
    }));
    await storeRecords(client, older);
    const { wrapped } = await quickKey();
    assert((await client.put("/api/encryption", wrapped)).body.is_converting);
  },
};

for (const [name, remove] of Object.entries(REMOVALS)) {
  Deno.test(`${name} leaves the file within a day`, async () => {
    await using app = await siteOnFile({ BACKUP_DIR: "off" });
    const client = await app.signIn();
    await storeRecords(client, [
      { id: "short", text: noise(900) },
      { id: "long", text: noise(90_000) },
    ]);
    await runUpkeep(app);
    const traces = await endingsOfRecords(app);
    await remove(client);
    assert.notDeepEqual(filesWith(traces, app.folder), []);

    app.clock.advance(DAY_MS - HOUR_MS);
    await runUpkeep(app);
    assert.deepEqual(filesWith(traces, app.folder), []);
    await storeRecords(await app.signIn(), [{}]);
    await assertHealthy(app.services);
  });
}

Deno.test("a reader puts the clearing off, and harms nothing", async () => {
  await using app = await siteOnFile();
  const upkeep = new Upkeep(app.services);
  const reader = await openKv(app.env.KV_PATH, "read");
  await upkeep.round().finally(() => reader.close());
  assert.match(app.logs.pop(), /not be cleared.*another process is reading/);
  app.clock.advance(HOUR_MS);
  await upkeep.round();
  assert.match(app.logs.pop(), /^Cleared deleted text/);
});

Deno.test("nothing that is written while the file is rewritten is lost, or counted twice", async () => {
  using folder = temporaryFolder();
  const kv = await openKv(`${folder.path}/site.db`);
  const dice = Dice.forCase(25, 0);
  const expected = new Map();
  let sum = 0n;
  const write = async () => {
    const op = kv.atomic().sum(["sum"], 1n);
    const changes = Array.from({ length: 20 }, () => [
      dice.below(2000),
      dice.chance(0.3) ? null : Uint8Array.of(dice.below(256)),
    ]);
    for (const [n, value] of changes) {
      if (value) op.set(["row", n], value);
      else op.delete(["row", n]);
    }
    assert((await op.commit()).ok);
    sum++;
    for (const [n, value] of changes) expected.set(n, value);
  };
  for (let i = 0; i < 100; i++) await write();

  let isClearing = true;
  const [{ value: _, ...before }] = await kv.getMany([["sum"]]);
  const clearing = kv.store.clearDeleted(Date.now, () => {})
    .finally(() => isClearing = false);
  while (isClearing) await write();
  await clearing;

  const rows = [...expected].filter(([, value]) => value).sort(([a], [b]) =>
    a - b
  );
  assert.deepEqual(
    (await allEntries(kv)).map(({ key, value }) => [key.at(-1), value]),
    [...rows, ["sum", sum]],
  );
  assert(!(await kv.atomic().check(before).commit()).ok);
  await kv.close();
});

Deno.test("a stamp from the old file passes for none of the new one's", async () => {
  using folder = temporaryFolder();
  const kv = await openKv(`${folder.path}/site.db`);
  const put = () => kv.atomic().set(["a"], Uint8Array.of(1)).commit();
  const stamps = [];
  for (let i = 0; i < 30; i++) stamps.push((await put()).versionstamp);
  await kv.store.clearDeleted(Date.now, () => {});
  for (let i = 0; i < 10; i++) {
    for (const versionstamp of stamps) {
      assert(
        !(await kv.atomic().check({ key: ["a"], versionstamp }).commit()).ok,
      );
    }
    assert((await kv.atomic().check(await kv.get(["a"])).commit()).ok);
    await put();
  }
  await kv.close();
});
