/** An export is whole, or its download fails. */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { exportUser } from "@/lib/server/whole_account/export.ts";
import { writeOutput } from "@/lib/cli/output_file.ts";
import { createTestApp } from "../support/app.ts";
import { noise, storeRecords } from "../support/records.ts";
import { read } from "../transfer/samples.ts";

const COUNT = 40;

async function openAccount(options = {}) {
  const app = await createTestApp(options);
  const client = app.client();
  const user = await client.signIn("writer@example.com");
  await storeRecords(
    client,
    Array.from(
      { length: COUNT },
      (_, i) => ({ id: `r${i}`, text: noise(8000), created_at: 1e12 + i }),
    ),
  );
  return { app, client, user };
}

Deno.test("deleting a record or the account meanwhile fails the export", async () => {
  const { app, client } = await openAccount();
  await using _ = app;
  for (const path of [`/api/sessions/r${COUNT - 1}`, "/api/me"]) {
    const response = await client.fetch("/api/export");
    assert.equal((await client.delete(path)).status, 200);
    await assert.rejects(response.bytes(), /deleted while the export/);
  }
});

Deno.test("a record written meanwhile waits for the next export", async () => {
  const { app, client } = await openAccount();
  await using _ = app;
  const response = await client.fetch("/api/export");
  await storeRecords(client, [{ id: "later" }]);
  const { records, problems } = await read({ "a.zip": await response.bytes() });
  assert.deepEqual([records.length, problems], [COUNT, []]);
});

Deno.test("an export of an account that is being erased never starts", async () => {
  const { app, client, user } = await openAccount();
  await using _ = app;
  await client.delete("/api/me");
  await assert.rejects(exportUser(app.services, user), { status: 401 });
});

Deno.test("a database fault at any point fails the download over HTTP", async () => {
  const { app, client } = await openAccount();
  await using _ = app;
  const url = `${await app.serve()}/api/export`;
  const { store } = app.services.kv;
  const list = store.list.bind(store);
  let broken = 0;
  for (let allowed = 0;; allowed += 4) {
    let calls = 0;
    store.list = (...args) =>
      calls++ < allowed
        ? list(...args)
        : Promise.reject(new Error("the database went away"));
    const zip = await fetch(url, { headers: { Cookie: client.cookieHeader } })
      .then(async (response) =>
        [await response.bytes()].find(() => response.ok)
      )
      .catch(() => void broken++);
    if (!zip) continue;
    assert.equal((await read({ "a.zip": zip })).records.length, COUNT);
    break;
  }
  assert.ok(broken > 0);
});

Deno.test("an export to a file that is cut short leaves no file", async () => {
  const { app, client, user } = await openAccount({ file: true });
  await using _ = app;
  const path = `${app.folder}/export.zip`;
  const zip = await exportUser(app.services, user);
  await client.delete("/api/me");
  await assert.rejects(
    writeOutput(path, "PK", zip),
    /deleted while the export/,
  );
  assert.equal(existsSync(path), false);
});
