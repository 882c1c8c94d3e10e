/** Stored values and backups that are wrong in ways no checksum shows. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { decodeValue, encodeValue } from "@/lib/server/store/value_format.ts";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import {
  checkBackup,
  restoreBackup,
  unfinishedRestore,
} from "@/lib/server/upkeep/restore.ts";
import { registerAgent } from "../support/agent.ts";
import { createTestApp } from "../support/app.ts";
import {
  backupFile,
  backupOf,
  bytesOf,
  entriesOf,
  forge,
} from "../support/backups.ts";
import { keysIn } from "../support/database.ts";
import { markedFields, readRecord, turnOn } from "../support/encryption.ts";
import { storeRecords } from "../support/records.ts";

Deno.test("a damaged value is refused, in words that quote none of it", () => {
  const text = Uint8Array.of(1, 2, 3);
  const sound = encodeValue({ value: "my secret", attachments: { text } });
  const inParts = (parts) =>
    encodeValue({ value: 1, attachments: { text: parts } });
  const damaged = [
    sound.subarray(0, 5),
    sound.subarray(0, -1),
    Uint8Array.of(...sound, 0),
    sound.with(Buffer.from(sound).indexOf('"my'), 32),
    encodeValue({ value: 1, attachments: {}, expiresAt: 1e300 }),
    inParts({ owner: "a", name: "b", length: 1e12 }),
    inParts({ owner: null, name: "b", length: 1 }),
  ];
  for (const bytes of damaged) {
    assert.throws(() => decodeValue(bytes), (error) => {
      assert.equal(error.message, "A stored value is cut or damaged");
      return error.cause === undefined;
    });
  }
});

Deno.test("a backup that no database could hold is refused by the check", async () => {
  const value = new Uint8Array(1);
  const empty = await backupOf([]);
  const endless = Buffer.from("00000002ffffffff", "hex");
  const cases = [
    [forge(empty, (gzip) => gzip.with(-5, 1)), /damaged: (corrupt|incorrect)/],
    [forge(empty, () => gzipSync(endless)), /larger than/],
    [await backupOf([{ key: ["users", "u".repeat(3000)], value }]), /larger/],
    [await backupOf([{ key: ["users", null], value }]), /key cannot be read/],
    [await backupOf([{ key: 7, value }]), /key cannot be read/],
    [await backupOf([{ key: ["counters", "users"], value }]), /never backed/],
  ];
  for (const [bytes, message] of cases) {
    await using file = await backupFile(bytes);
    await assert.rejects(checkBackup(file), { name: "RestoreError", message });
  }
});

Deno.test("a damaged record stops no restore, and costs no other writer's statistics", async () => {
  await using app = await createTestApp();
  const clients = [await app.signIn("a@example.com"), await app.signIn()];
  for (const client of clients) await storeRecords(client, [{}]);
  const entries = await entriesOf(app.services);
  const last = entries.findLast(({ key }) => key[0] === "records");
  const sound = decodeValue(last.value);
  const { summary } = sound.value;

  for (
    const damage of [
      { summary: null },
      { summary: { ...summary, id: null } },
      { rawBytes: "many" },
    ]
  ) {
    last.value = encodeValue({
      ...sound,
      value: { ...sound.value, ...damage },
    });
    await using file = await backupFile(await backupOf(entries));
    const problems = [];
    await restoreBackup(app.services, await checkBackup(file), {
      force: true,
      report: { progress() {}, problem: (line) => problems.push(line) },
    });
    assert.equal(await unfinishedRestore(app.services), null);
    assert.equal(problems.length, 1);
    const stats = await Promise.all(
      clients.map((c) => c.get("/api/stats?today=2026-01-01")),
    );
    assert.deepEqual(stats.map(({ body }) => body.totals.records).sort(), [
      0,
      1,
    ]);
  }
});

Deno.test("a value that cannot be read keeps no writer from saving, encrypting or leaving", async () => {
  await using app = await createTestApp();
  const { kv } = app.services;
  const client = await app.signIn();
  await storeRecords(client, [{ created_at: 1 }]);
  const [damaged] = await keysIn(kv, "records");
  await kv.atomic().set(damaged, Uint8Array.of(1, 2, 3)).commit();
  // As after an upgrade or a restore, the account must be measured.
  await kv.deleteAll(["usage"]);

  const fields = markedFields("sound");
  await storeRecords(client, [{ id: "sound", ...fields }]);
  const key = await turnOn(client);
  const { body: me } = await client.get("/api/me");
  assert.equal(me.encryption.skipped, 1);
  assert.equal((await client.get("/api/sessions/sound")).body.text, "");
  assert.equal((await readRecord(client, "sound", key)).text, fields.text);

  assert.equal((await client.delete("/api/me")).status, 200);
  assert.deepEqual(await keysIn(kv, "records"), []);
  assert.deepEqual(await keysIn(kv, "erasures"), []);
});

Deno.test("a run whose id is no key is named by a backup, which goes on", async () => {
  await using app = await createTestApp();
  await (await registerAgent(app)).write();
  const { key, value } = (await entriesOf(app.services))
    .find(({ key }) => key[0] === "agent_sessions");
  const sound = decodeValue(value);

  for (const id of [null, {}, "i".repeat(3000)]) {
    const damaged = encodeValue({ ...sound, value: { ...sound.value, id } });
    await app.services.kv.atomic().set(key, damaged).commit();
    const problems = [];
    await bytesOf(createBackup(app.services, {
      progress() {},
      problem: (line) => problems.push(line),
    }));
    assert.equal(problems.length, 1);
    assert.match(problems[0], /^agent_sessions.*id is damaged/);
  }
});

Deno.test("a run that cannot be read keeps no agent from erasing itself", async () => {
  await using app = await createTestApp();
  const { kv } = app.services;
  const agent = await registerAgent(app);
  await agent.write();
  const [damaged] = await keysIn(kv, "agent_sessions");
  await kv.atomic().set(damaged, Uint8Array.of(1, 2, 3)).commit();

  assert.equal((await agent.send("DELETE", "agent")).status, 200);
  for (const family of ["agent_sessions", "agent_runs", "records"]) {
    assert.deepEqual(await keysIn(kv, family), [], family);
  }
});
