/** `GET /api/backup`, over a real connection. */
import assert from "node:assert/strict";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import { key } from "@/lib/server/store/keys.ts";
import { setValue } from "@/lib/server/store/values.ts";
import { createTestApp } from "../support/app.ts";
import { backupFile } from "../support/backups.ts";
import { assertHealthy } from "../support/database.ts";
import { assertRefused, noise, storeRecords } from "../support/records.ts";

const BACKUP_TOKEN = "a-long-and-secret-token";
const headers = { Authorization: `Bearer ${BACKUP_TOKEN}` };

Deno.test("only the bearer of the token gets a backup, and it restores", async () => {
  await using app = await createTestApp({
    env: { BACKUP_TOKEN, OWNER_EMAIL: "writer@example.com" },
  });
  const owner = await app.signIn();
  const text = noise(40_000);
  await storeRecords(owner, [{ id: "long", text }]);
  for (
    const Authorization of [
      "",
      "Bearer",
      "Bearer x",
      BACKUP_TOKEN,
      `Bearer ${BACKUP_TOKEN}x`,
    ]
  ) {
    assertRefused(
      await owner.get("/api/backup", { Authorization }),
      401,
      "unauthorized",
    );
  }

  const response = await fetch(`${app.serve()}/api/backup`, { headers });
  assert.equal(response.headers.get("Cache-Control"), "no-store");
  await using file = await backupFile(await response.bytes());
  await using copy = await createTestApp();
  const report = { progress() {}, problem: assert.fail };
  await restoreBackup(copy.services, await checkBackup(file), { report });
  await assertHealthy(copy.services);
  owner.app = copy;
  assert.equal((await owner.get("/api/sessions/long")).body.text, text);
  assert.doesNotMatch(app.logs.join(), RegExp(BACKUP_TOKEN));
});

const CUTS = {
  "a database that goes away at once": [
    "users",
    () => Promise.reject(new Error("gone")),
  ],
  "a database that goes away midway": [
    "records",
    () => Promise.reject(new Error("gone")),
  ],
  "a restore that begins": [
    "records",
    (kv) => setValue(kv.atomic(), key("restoring"), "abc").commit(),
  ],
};

for (const [cause, [family, cut]] of Object.entries(CUTS)) {
  Deno.test(`the download of a backup fails for ${cause}`, async () => {
    await using app = await createTestApp({ env: { BACKUP_TOKEN } });
    await storeRecords(await app.signIn(), [{}]);
    const { kv } = app.services;
    const list = kv.store.list.bind(kv.store);
    kv.store.list = async (range, options) => {
      if (range.prefix[0] === family) await cut(kv);
      return list(range, options);
    };
    const download = fetch(`${app.serve()}/api/backup`, { headers })
      .then((response) =>
        response.ok ? response.bytes() : Promise.reject(new Error("refused"))
      );
    await assert.rejects(download);
    assert.match(app.logs.join(), /backup was cut short/);
  });
}
