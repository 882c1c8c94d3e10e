import assert from "node:assert/strict";
import { sweep } from "@/lib/server/sweep.ts";
import { readImport } from "@/lib/transfer/import.ts";
import { createTestApp } from "../support/app.ts";
import {
  assertHealthy,
  dump,
  failAfterCommits,
  faultyKv,
} from "../support/database.ts";
import { assertRefused, sentRecord } from "../support/records.ts";
import { answersTo, assertNoTrace, furnishAccount } from "../support/writer.ts";

Deno.test("export, erase, sign up and import bring every record back", async () => {
  await using app = await createTestApp();
  const { client, user } = await furnishAccount(app);
  const before = await answersTo(client);
  const response = await client.fetch("/api/export");
  assert.equal(response.headers.get("Content-Type"), "application/zip");
  assert.match(
    response.headers.get("Content-Disposition")!,
    /^attachment; filename="firewriter-\d{4}-\d\d-\d\d-\d{6}\.zip"$/,
  );
  const file = {
    name: "export.zip",
    blob: await response.blob(),
    modifiedAt: 0,
  };

  assert.equal((await client.delete("/api/me")).status, 200);
  await assertNoTrace(app.services, user);
  assert.notEqual((await client.signIn(user.email)).id, user.id);
  const { records, weapons } = await readImport([file], {
    timeZone: "UTC",
    now: Date.now(),
  });
  await client.post("/api/sessions", { sessions: records });
  await client.put("/api/weapon", weapons[0]);
  assert.deepEqual(await answersTo(client), before);
});

Deno.test("a request that outlasts its account stores nothing", async () => {
  await using app = await createTestApp();
  const { client, user } = await furnishAccount(app);
  const body = new ReadableStream({
    async pull(stream) {
      await client.delete("/api/me");
      stream.enqueue(new TextEncoder().encode(JSON.stringify(sentRecord())));
      stream.close();
    },
  }, { highWaterMark: 0 });
  assertRefused(await client.post("/api/session", body), 401, "unauthorized");
  await assertNoTrace(app.services, user);
});

Deno.test("the sweeper finishes an erasure that was cut off", async () => {
  const { kv, faults } = await faultyKv();
  await using app = await createTestApp({ overrides: { kv } });
  const { client, user } = await furnishAccount(app);
  faults.before = failAfterCommits(1);
  assert.equal((await client.delete("/api/me")).status, 503);
  faults.before = undefined;
  assert.equal((await client.get("/api/me")).body.user, null);

  const again = await client.signIn(user.email);
  await sweep(app.services);
  assert(!(await dump(kv)).includes(user.id));
  assert.deepEqual(await app.client().signIn(user.email), again);
  await assertHealthy(app.services);
});
