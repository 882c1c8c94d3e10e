/** PostgreSQL on a small disk of its own, which the test fills. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { MINUTE_MS } from "@/lib/record/time.ts";
import { connect } from "@/lib/server/store/postgres/connect.ts";
import { Reserve } from "@/lib/server/store/postgres/reserve.ts";
import { createTestApp } from "../support/app.ts";
import { assertHealthy } from "../support/database.ts";
import { eventually } from "../support/eventually.ts";
import { INITDB, Postgres, sql } from "../support/postgres.ts";
import { testNeeding } from "../support/programs.ts";
import {
  assertRefused,
  noise,
  sentRecord,
  storeRecords,
  UNLIMITED,
} from "../support/records.ts";

/** The mount is seen by this server alone, and goes with it. PostgreSQL will not run as root. */
const ON_SMALL_DISK = `mv data large && mkdir data &&
  mount -t tmpfs -o size=64m,mode=700 tmpfs data && cp -a large/. data &&
  exec unshare --map-user=1 --map-group=1 "$@"`;

class SmallPostgres extends Postgres {
  run(program, args) {
    if (program === INITDB) return super.run(program, args);
    return super.run("unshare", [
      "-rm",
      "sh",
      "-c",
      ON_SMALL_DISK,
      "sh",
      program,
      ...args,
    ]);
  }

  /** Writes a file until the disk is full, or with `bytes` of 0 empties it. */
  fill(bytes) {
    return sql(
      this.url,
      `copy (select) to program 'head -c ${bytes} /dev/zero > filler || true'`,
    );
  }
}

const test = testNeeding({
  "PostgreSQL": INITDB,
  "user namespaces": spawnSync("unshare", ["-rm", "true"]).status === 0,
});

test("on a full disk PostgreSQL refuses new writing, and still deletes", async () => {
  await using postgres = await SmallPostgres.start();
  await using app = await createTestApp({
    env: { ...UNLIMITED, KV_PATH: postgres.url },
  });
  const client = await app.signIn();
  const ids = Array.from({ length: 100 }, (_, i) => `record-${i}`);
  await storeRecords(client, ids.map((id) => ({ id })));
  const hasReserve = async () =>
    (await sql(
      postgres.url,
      "select to_regclass('firewriter_reserve') as name",
    ))[0].name !== null;
  await eventually(hasReserve, "the reserve");
  await postgres.fill("64M");

  // A hundred tombstones need new pages, as a new record does.
  for (const id of ids) {
    assert.equal((await client.delete(`/api/sessions/${id}`)).status, 200);
  }
  assert.equal(await hasReserve(), false);
  const record = sentRecord({ text: noise(100_000) });
  assertRefused(await client.post("/api/session", record), 507, "disk_full");
  await assertHealthy(app.services);

  await postgres.fill(0);
  await app.restart();
  assert.equal((await client.post("/api/session", record)).status, 201);
  await eventually(hasReserve, "the reserve");
});

test("the disk counts as full until the reserve fits again", async () => {
  await using postgres = await SmallPostgres.start();
  const pool = await connect(postgres.url);
  try {
    const reserve = new Reserve(pool);
    await postgres.fill("64M");
    await reserve.keep();
    assert.equal(reserve.isSpent(), true);
    await postgres.fill(0);
    assert.equal(reserve.isSpent(performance.now() + MINUTE_MS), true);
    await eventually(() => !reserve.isSpent(), "room");
  } finally {
    await pool.end();
  }
});
