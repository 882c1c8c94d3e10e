/** What is left on the server, in its files and in an export. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { recoveryText } from "@/lib/encryption/keys.ts";
import { decodeValue } from "@/lib/server/store/value_format.ts";
import { firewriter } from "../cli/shell.ts";
import { createTestApp } from "../support/app.ts";
import { allEntries, assertHealthy } from "../support/database.ts";
import {
  assertUnmarked,
  everythingStored,
  MARK,
  markedFields,
  readRecord,
  turnOn,
} from "../support/encryption.ts";
import { READING, StandInModel } from "../support/model.ts";
import { findProgram, testNeeding } from "../support/programs.ts";
import { assertRefused, noise, storeRecords } from "../support/records.ts";

const AGE = findProgram("age");

Deno.test("after converting and compact, no file or backup holds an earlier word", async () => {
  await using app = await createTestApp({ file: true });
  const writer = await app.signIn();
  await storeRecords(writer, [
    { id: "short", ...markedFields("short") },
    { id: "long", text: noise(90_000) },
  ]);
  await writer.put("/api/pieces/short", { title: MARK });
  // Packed, a text shows none of its words, so its bytes are looked for.
  const packed = (await allEntries(app.services.kv))
    .filter(({ key }) => ["records", "parts"].includes(key[0]))
    .flatMap(({ value }) => Object.values(decodeValue(value).attachments))
    .filter((bytes) => bytes instanceof Uint8Array);
  const traces = [
    MARK,
    ...packed.map((bytes) => Buffer.from(bytes.slice(-24))),
  ];
  const tracesLeft = () =>
    traces.filter((trace) =>
      readdirSync(app.folder).some((name) =>
        readFileSync(`${app.folder}/${name}`).includes(trace)
      )
    );
  assert.deepEqual(tracesLeft(), traces);

  const key = await turnOn(writer);
  await app.stop();
  assert.equal((await firewriter(app.env, "compact")).code, 0);
  assert.deepEqual(tracesLeft(), []);

  const backup = `${app.folder}/site.backup`;
  assert.equal((await firewriter(app.env, "backup", backup)).code, 0);
  app.env.KV_PATH = `${app.folder}/restored.db`;
  assert.equal((await firewriter(app.env, "restore", backup)).code, 0);
  await app.start();
  assertUnmarked(await everythingStored(app), "the backup");
  const { text } = await readRecord(writer, "short", key);
  assert.equal(text, markedFields("short").text);
  assert.equal(
    (await writer.get("/api/encryption")).body.recipient,
    key.recipient,
  );
  await assertHealthy(app.services);

  await writer.delete("/api/me");
  assert.ok(!(await everythingStored(app)).includes(key.recipient));
});

testNeeding({ age: AGE })(
  "the age command opens an exported record with the recovery file",
  async () => {
    await using app = await createTestApp({ file: true });
    const writer = await app.signIn();
    const key = await turnOn(writer);
    const fields = markedFields("one");
    await storeRecords(writer, [{ id: "one", day: "2026-03-10", ...fields }]);
    const [zip, recovery] = ["export.zip", "recovery.txt"].map((name) =>
      `${app.folder}/${name}`
    );
    writeFileSync(recovery, recoveryText(key));
    const served = await (await writer.fetch("/api/export")).bytes();
    await app.stop();
    await firewriter(app.env, "export-user", "writer@example.com", zip);

    for (const files of [unzipSync(served), unzipSync(readFileSync(zip))]) {
      assertUnmarked(
        Buffer.concat(Object.values(files)).toString(),
        "the export",
      );
      const input = files["writing/2026/2026-03-10-one.age"];
      const gzip = execFileSync(AGE, ["-d", "-i", recovery], { input });
      assert.deepEqual(JSON.parse(gunzipSync(gzip).toString()), fields);
      assert.equal(
        Buffer.from(files["keys/1.age"]).toString(),
        key.wrapped.wrapped_identity,
      );
    }
  },
);

Deno.test("a model reads an encrypted record only from the request, and its answer is encrypted", async () => {
  await using model = new StandInModel();
  await using app = await createTestApp({ env: model.env });
  const writer = await app.signIn();
  const key = await turnOn(writer);
  const { text } = markedFields("one");
  await storeRecords(writer, [{ id: "one", text }]);
  const ask = (body) => writer.post("/api/sessions/one/reflection", body);
  assertRefused(await ask(), 409, "encrypted");
  assert.equal((await ask({ text })).body.reflection.title, READING.title);
  assert.ok(model.calls[0].body.messages[1].content.includes(text));

  const stored = await everythingStored(app);
  assertUnmarked(stored + app.logs.join(), "the server");
  assert.ok(!stored.includes(READING.title));
  const { reflection } = await readRecord(writer, "one", key);
  assert.equal(reflection.markdown, READING.markdown);
});
