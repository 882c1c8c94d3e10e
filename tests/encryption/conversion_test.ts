import assert from "node:assert/strict";
import fc from "fast-check";
import { key as keyOf } from "@/lib/server/store/keys.ts";
import { listValues, setValue } from "@/lib/server/store/values.ts";
import { Kv } from "@/lib/server/store/kv.ts";
import { createTestApp } from "../support/app.ts";
import { assertHealthy, emptyStore } from "../support/database.ts";
import {
  answersTo,
  assertUnmarked,
  convert,
  everythingStored,
  markedFields,
  quickKey,
  readRecord,
  turnOn,
} from "../support/encryption.ts";
import { noise, NOON, storeRecords, UNLIMITED } from "../support/records.ts";

const RECORDS = Array.from({ length: 104 }, (_, i) => ({
  id: `r${i}`,
  created_at: NOON + i,
  ...markedFields(`r${i}`),
  ...i % 40 === 0 && { text: noise(100_000, `${i}`) },
}));

Deno.test("a conversion that two instances share and keep losing ends with every record whole", async () => {
  const store = await emptyStore();
  const instance = () =>
    createTestApp({
      env: UNLIMITED,
      overrides: { kv: new Kv(Object.assign(Object.create(null), calls)) },
    });
  let faults = [];
  const calls = {
    ...Object.fromEntries(
      ["get", "list", "isNearlyFull"].map((
        name,
      ) => [name, store[name].bind(store)]),
    ),
    maxChecks: store.maxChecks,
    close: () => Promise.resolve(),
    async commit(op) {
      const fault = faults.pop();
      if (fault === 0) throw new Error("killed before the commit");
      const stamp = await store.commit(op);
      if (fault === 1) throw new Error("killed after the commit");
      return stamp;
    },
  };
  await using one = await instance();
  await using other = await instance();
  const tab = await one.signIn();
  const otherTab = other.client();
  for (const cookie of tab.cookies) otherTab.cookies.set(...cookie);
  await storeRecords(tab, RECORDS.slice(0, 100));
  await storeRecords(tab, RECORDS.slice(100));
  const readAll = (...keys) =>
    Promise.all(RECORDS.map(({ id }) => readRecord(tab, id, ...keys)));
  const before = await readAll();
  const key = await quickKey();

  async function convertThroughFaults(seed) {
    faults = fc.sample(fc.noBias(fc.nat(24)), { seed, numRuns: 2000 });
    let failures = 0;
    await Promise.all([tab, otherTab].map(async (client) => {
      for (let opened = [];;) {
        const { status, body } = await client.post(
          "/api/encryption/conversion",
          { opened },
        );
        if (status === 200 && !body.encryption.is_converting) {
          return assert.equal(body.encryption.skipped, 0);
        }
        if (status === 200) opened = await answersTo(body, [key]);
        else failures++;
      }
    }));
    faults = [];
    assert.ok(failures > 3);
    await assertHealthy(one.services);
  }

  // The change is stored, and its own first step dies.
  faults = [0, 9, 9, 9];
  await tab.put("/api/encryption", key.wrapped);
  await convertThroughFaults(1);
  assertUnmarked(await everythingStored(one), "the database");
  assert.deepEqual(await readAll(key), before);

  await tab.delete("/api/encryption");
  await convertThroughFaults(2);
  assert.deepEqual(await readAll(), before);
  await store.close();
});

Deno.test("a damaged record is counted and left as it is, in both directions", async () => {
  await using app = await createTestApp();
  const writer = await app.signIn();
  await storeRecords(writer, RECORDS.slice(1, 5));
  const { kv } = app.services;
  const heads = () =>
    Array.fromAsync(listValues(app.services, { prefix: keyOf("records") }));
  async function damage(index, name) {
    const { key, value, attachments } = (await heads())[index];
    attachments[name][attachments[name].length - 2] ^= 1;
    await setValue(kv.atomic(), key, value, { attachments }).commit();
    return (await heads())[index];
  }

  const plain = await damage(0, "text");
  const key = await turnOn(writer);
  assert.equal((await writer.get("/api/encryption")).body.skipped, 1);
  const encrypted = await damage(1, "encrypted");
  await writer.delete("/api/encryption");
  assert.equal((await convert(writer, key)).encryption.skipped, 1);
  assert.deepEqual((await heads()).slice(0, 2), [plain, encrypted]);
  assert.equal((await readRecord(writer, "r4")).text, RECORDS[4].text);
});
