import assert from "node:assert/strict";
import { measureUsage } from "@/lib/server/accounts/quota.ts";
import { key } from "@/lib/server/store/keys.ts";
import { createTestApp } from "../support/app.ts";
import { encryptFields } from "@/lib/encryption/files.ts";
import { assertHealthy, keysIn } from "../support/database.ts";
import { convert, turnOn } from "../support/encryption.ts";
import {
  assertRefused,
  noise,
  sentRecord,
  storeRecords,
  UNLIMITED,
} from "../support/records.ts";

const SMALL_QUOTA = { ...UNLIMITED, STORAGE_PER_WRITER_MB: "0.1" };
/** Three of these fit the small quota, and four do not. */
const long = (id) => sentRecord({ id, text: noise(40_000, id) });

async function usedBy(client) {
  return (await client.get("/api/me")).body.storage.used_bytes;
}

Deno.test("past the quota a new record gets 507, until another is deleted", async () => {
  await using app = await createTestApp({ env: SMALL_QUOTA });
  const client = await app.signIn();
  await storeRecords(client, ["a", "b"].map(long));
  const sessions = [...["a", "c", "d"].map(long), sentRecord({ id: "short" })];
  const { results } = (await client.post("/api/sessions", { sessions })).body;
  assert.deepEqual(results.map(({ status }) => status), [200, 201, 507, 201]);
  assert.equal(results[2].code, "quota_exceeded");
  const refused = await client.post("/api/session", long("d"));
  assertRefused(refused, 507, "quota_exceeded", /0\.1 MB.*delete.*owner/);
  assert.equal((await client.post("/api/session", long("a"))).status, 200);
  await storeRecords(await app.signIn("other@example.com"), [long("d")]);

  await client.delete("/api/sessions/a");
  assert.equal((await client.post("/api/session", long("d"))).status, 201);
  assert.deepEqual(app.logs.filter((line) => /storage/.test(line)), []);
  await assertHealthy(app.services);
});

Deno.test("racing uploads cannot pass the quota together", async () => {
  await using app = await createTestApp({ env: SMALL_QUOTA });
  const client = await app.signIn();
  const replies = await Promise.all(
    [..."abcdefgh"].map((id) => client.post("/api/session", long(id))),
  );
  assert.equal(replies.filter(({ status }) => status === 201).length, 3);
});

Deno.test("usage follows every change, and is measured where it was never kept", async () => {
  await using app = await createTestApp({ env: SMALL_QUOTA });
  const client = app.client();
  const { id } = await client.signIn("writer@example.com");
  assert.deepEqual((await client.get("/api/me")).body.storage, {
    used_bytes: 0,
    quota_bytes: 104_858,
  });
  const changes = [
    () => storeRecords(client, [long("a"), { id: "b", piece_id: "a" }]),
    () => client.post("/api/sessions/a/observation", { text: "Slow." }),
    () => client.put("/api/weapon", { name: "Pop", shot: {} }),
    () => client.put("/api/pieces/a", { title: "Tides" }),
    () => client.delete("/api/sessions/a"),
    () => client.delete("/api/sessions/b"),
    () => storeRecords(client, ["c", "d", "e"].map(long)),
  ];
  for (const change of changes) {
    const before = await usedBy(client);
    await change();
    assert.notEqual(await usedBy(client), before);
    assert.equal(await usedBy(client), await measureUsage(app.services, id));
  }

  // As 1.0.0 and a restore leave it, with one change made before anyone asks.
  await app.services.kv.deleteAll(key("usage"));
  await client.post("/api/sessions/c/observation", { text: "Still here." });
  assertRefused(
    await client.post("/api/session", long("f")),
    507,
    "quota_exceeded",
  );
  await client.delete("/api/sessions/c");
  assert.equal(await usedBy(client), await measureUsage(app.services, id));
  await client.delete("/api/me");
  assert.deepEqual(await keysIn(app.services.kv, "usage"), []);
});

Deno.test("a nearly full disk refuses new writing, and nothing else", async () => {
  await using app = await createTestApp({
    env: { OWNER_EMAIL: "writer@example.com" },
  });
  await storeRecords(await app.signIn(), [{ id: "a" }]);
  app.services.kv.store.isNearlyFull = () => true;
  const client = await app.signIn();
  const writes = [
    client.post("/api/session", sentRecord()),
    client.put("/api/weapon", { name: "Pop", shot: {} }),
    client.put("/api/pieces/a", { title: "Tides" }),
  ];
  for (const reply of await Promise.all(writes)) {
    assertRefused(reply, 507, "disk_full", /deleting still work/);
  }
  const sessions = [sentRecord({ id: "a" }), sentRecord()];
  const { results } = (await client.post("/api/sessions", { sessions })).body;
  assert.deepEqual(results.map(({ status }) => status), [200, 507]);
  assert.match((await client.get("/api/ops/live")).body.warnings[0], /disk/);
  for (const path of ["/api/sessions/a", "/api/stats", "/api/export"]) {
    assert.equal((await client.get(path)).status, 200, path);
  }
  assert.equal((await client.delete("/api/sessions/a")).status, 200);
  assert.equal((await client.delete("/api/me")).status, 200);
});

Deno.test("a device's answers to a conversion cannot pass the quota", async () => {
  await using app = await createTestApp({ env: SMALL_QUOTA });
  const client = await app.signIn();
  const { recipient } = await turnOn(client);
  const encrypted = await encryptFields({ text: "Short." }, recipient);
  const claim = {
    text: "",
    encrypted,
    word_count: 1,
    character_count: 900_000,
  };
  await storeRecords(client, [claim, claim]);
  await client.delete("/api/encryption");
  const { pending } =
    (await client.post("/api/encryption/conversion", {})).body;
  const before = await usedBy(client);
  const opened = pending.map((one) => ({
    ...one,
    fields: { text: noise(900_000) },
  }));
  assertRefused(
    await client.post("/api/encryption/conversion", { opened }),
    507,
    "quota_exceeded",
  );
  assert.equal(await usedBy(client), before);
  assert.deepEqual(await keysIn(app.services.kv, "parts"), []);
});

Deno.test("a full account can turn encryption on and off, and remove a note, but add none", async () => {
  await using app = await createTestApp({ env: UNLIMITED });
  const client = await app.signIn();
  const shots = Array.from({ length: 24 }, (_, i) => [i * 1000, i, 1]);
  const short = {
    id: "b",
    observation: "Calm.",
    rhythm: { version: 1, samples: [[0, 1]], shots },
  };
  await storeRecords(client, [long("a"), short]);
  await client.put("/api/pieces/a", { title: "Tides" });
  const used = await usedBy(client);
  app.services.settings.storagePerWriterMb = used / 2 ** 20;
  assertRefused(
    await client.post("/api/sessions/a/observation", { text: "More." }),
    507,
    "quota_exceeded",
  );
  const key = await turnOn(client);
  assert(await usedBy(client) > used);

  app.services.settings.storagePerWriterMb = 0.001;
  await client.delete("/api/encryption");
  assert.equal((await convert(client, key)).encryption.skipped, 0);
  assert.equal(await usedBy(client), used);
  assertRefused(
    await client.put("/api/encryption", key.wrapped),
    507,
    "quota_exceeded",
  );
  assert.equal(
    (await client.post("/api/sessions/b/observation", { text: "" })).status,
    200,
  );
});
