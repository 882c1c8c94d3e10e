import assert from "node:assert/strict";
import { createTestApp } from "../support/app.ts";
import { Follower } from "../support/follower.ts";
import { storeRecords } from "../support/records.ts";
import { firewriter } from "./shell.ts";

Deno.test("importing one's own export brings a deleted record back, and the feed tells of it", async () => {
  await using app = await createTestApp({ file: true });
  const email = "writer@example.com";
  const client = await app.signIn(email);
  await storeRecords(client, [{ id: "a" }]);
  await client.put("/api/pieces/a", { title: "Tea" });
  const zip = `${app.folder}/export.zip`;
  assert.equal((await firewriter(app.env, "export-user", email, zip)).code, 0);
  await client.delete("/api/sessions/a");
  const follower = new Follower(client);
  await follower.catchUp();

  await app.stop();
  const { code, err } = await firewriter(
    app.env,
    "import",
    zip,
    "--user",
    email,
  );
  assert.equal(code, 0, err);
  await app.start();
  const { is_from_start, changes: [{ record }, { piece }] } = await follower
    .page();
  assert.deepEqual([is_from_start, record.id, record.generation, piece.title], [
    false,
    "a",
    1,
    "Tea",
  ]);
});
