/** Whatever a release stored must open whole. If one of these fails, fix the code. */
import assert from "node:assert/strict";
import { openFile } from "@/lib/server/upkeep/file_range.ts";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import { CHUNKS, pass, TestAgent } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { assertHealthy } from "@/tests/support/database.ts";
import { storeRecords } from "@/tests/support/records.ts";
import { decryptExport } from "./encrypted.ts";
import { abridge, assertHolds, releases } from "./releases.ts";
import { askSite, loadKv, openExport, SITE, WRITER } from "./site.ts";

/** Old data must take new work, too: a record, and the rest of an open run. */
async function assertLivesOn(app, { apiKey, openRun }) {
  await storeRecords(await app.signIn(WRITER), [{ id: "written-later" }]);
  const agent = new TestAgent(app, "", apiKey);
  for (const text of CHUNKS) {
    app.clock.advance(5000);
    assert((await agent.chunk(openRun, text)).ok);
  }
  await pass(app, 10_000);
  const { anky_id, repeats } = await agent.result(openRun);
  assert(repeats?.share > 0.5, "the earlier run with these words is forgotten");
  const { writing } = await agent.ok(`anky/${anky_id}`);
  assert.equal(writing, ["This run is still open.", ...CHUNKS].join(" "));
  await assertHealthy(app.services);
}

for (const { version, path, json } of releases()) {
  const questions = json("questions.json");
  const { now, encrypted } = questions;
  const openSite = () => createTestApp({ ...SITE, now, file: true });

  Deno.test(`the database of ${version} opens whole`, async () => {
    await using app = await openSite();
    await loadKv(app.services, json("kv.json"));
    assertHolds(await askSite(app, questions), json("answers.json"));
    const linkPage = await app.client().get(questions.unusedLink);
    assert.equal(linkPage.status, 200);
    await assertLivesOn(app, questions);
  });

  Deno.test(`a backup of ${version} restores whole`, async () => {
    await using app = await openSite();
    await using file = await openFile(path("site.backup"));
    const report = { progress() {}, problem: assert.fail };
    await restoreBackup(app.services, await checkBackup(file), { report });
    assertHolds(await askSite(app, questions), json("answers.json"));
    await assertLivesOn(app, questions);
  });

  Deno.test(`an export of ${version} imports whole`, async () => {
    const found = await openExport(path("export.zip"), now);
    assertHolds(abridge(found), json("export_answers.json"));

    await using app = await openSite();
    const writer = await app.signIn();
    await storeRecords(writer, found.records);
    for (const record of json("export_answers.json").records) {
      const { body } = await writer.get(`/api/sessions/${record.id}`);
      assertHolds(abridge(body), record);
    }
  });

  Deno.test(`what a device of ${version} holds can still be sent`, async () => {
    await using app = await openSite();
    const { kept, replicas } = json("device_answers.json");
    const records = (kept ?? Object.values(replicas.guest.records))
      .map((one) => one.record).filter((record) => !record.encrypted);
    await storeRecords(await app.signIn(), records);
  });

  if (!encrypted) continue;
  Deno.test(`an encrypted export of ${version} opens whole`, async () => {
    const found = await openExport(path("encrypted_export.zip"), now);
    assertHolds(
      await decryptExport(found, encrypted),
      json("encrypted_export_answers.json"),
    );
  });
}

Deno.test("the comparison allows a new field, and no loss or change", () => {
  const then = { list: [{ text: "a" }], title: null };
  assertHolds({ list: [{ text: "a", more: 1 }], title: null }, then);
  for (const list of [[], [{}], [{ text: "b" }], [{ text: "a" }, {}], null]) {
    assert.throws(() => assertHolds({ ...then, list }, then), /list/);
  }
  assert.throws(() => assertHolds({ list: then.list }, then), /title/);
});
