import assert from "node:assert/strict";
import { key } from "@/lib/server/store/keys.ts";
import { setValue } from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import type { Key, Row } from "@/lib/server/store/store.ts";
import { createTestApp } from "../support/app.ts";
import { allEntries, keysIn, putEntries } from "../support/database.ts";
import { furnishAccount } from "../support/writer.ts";
import { firewriter } from "./shell.ts";

Deno.test("doctor passes a sound database, and names each kind of damage", async () => {
  await using app = await createTestApp({ file: true });
  const { user } = await furnishAccount(app);
  const { kv } = app.services;
  const sound = await firewriter(app.env, "doctor");
  assert.equal(sound.code, 0);
  assert.match(sound.out, /3 records and found no problem/);

  const entries = await allEntries(kv);
  const last = (family: string) =>
    entries.findLast(({ key }) => key[0] === family) as Row;
  const flip = (family: string) => {
    const { key, value } = last(family);
    return kv.atomic().set(key, value.with(-4, value.at(-4)! ^ 1));
  };
  const drop = (family: string) => kv.atomic().delete(last(family).key);
  const put = (at: Key, value: unknown) => setValue(kv.atomic(), at, value);
  const damage: [Atomic, RegExp][] = [
    [flip("records"), /records\/.*\/plain: /],
    [flip("parts"), /\/long: An attachment is damaged/],
    [drop("parts"), /\/long: a part is missing/],
    [drop("records_by_id"), /records_by_id\/.*\/plain: is missing/],
    [drop("records"), /records_by_id: 1 of its keys belong to nothing/],
    [drop("users"), /is gone, but still has keys/],
    [put(last("users_by_email").key, "other"), /users_by_email.*disagrees/],
    [put(last("tallies").key, {}), /tallies\/.*\/2026: disagrees/],
    [put(key("parts", user.id, "stray", 0), 0), /parts: 1 of its keys/],
    [put(key("restoring"), "abc"), /A restore into this database was cut off/],
    [put(["comets", 1], 0), /comets: a backup does not cover/],
    [
      kv.atomic().sum(key("counters", "users"), 1n),
      /counters\/users: is 2, not 1/,
    ],
  ];
  for (const [op, cause] of damage) {
    await op.commit();
    const { code, err } = await firewriter(app.env, "doctor");
    assert.equal(code, 1, String(cause));
    assert.match(err, cause);
    await kv.deleteAll([]);
    await putEntries(kv, entries);
  }
});

Deno.test("a damaged record is named by a backup, and holds up no other", async () => {
  await using app = await createTestApp({ file: true });
  const { client } = await furnishAccount(app);
  const [part] = await keysIn(app.services.kv, "parts");
  await app.services.kv.atomic().delete(part).commit();
  const path = `${app.folder}/backup`;
  const { code, err } = await firewriter(app.env, "backup", path);
  assert.equal(code, 1);
  assert.match(err, /long: a part is missing/);

  await app.stop();
  await firewriter(app.env, "restore", path, "--force");
  await app.start();
  assert.equal((await client.get("/api/sessions/noted")).status, 200);
  assert.equal((await client.delete("/api/sessions/long")).status, 200);
  assert.equal((await firewriter(app.env, "doctor")).code, 0);
});
