/** Whatever a release stored must open whole. If one of these fails, fix the code. */
import assert from "node:assert/strict";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import { CHUNKS, pass, TestAgent } from "@/tests/support/agent.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { chromiumTest } from "@/tests/support/chromium.ts";
import { assertHealthy } from "@/tests/support/database.ts";
import { storeRecords } from "@/tests/support/records.ts";
import { openDevice } from "./device.ts";
import { assertHolds, releases } from "./releases.ts";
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
  const { anky_id } = await agent.result(openRun);
  const { writing } = await agent.ok(`anky/${anky_id}`);
  assert.equal(writing, ["This run is still open.", ...CHUNKS].join(" "));
  await assertHealthy(app.services);
}

for (const { version, path, json } of releases()) {
  const questions = json("questions.json");
  const { now } = questions;

  Deno.test(`the database of ${version} opens whole`, async () => {
    await using app = await createTestApp({ ...SITE, now });
    await loadKv(app.services.kv, json("kv.json"));
    assertHolds(await askSite(app, questions), json("answers.json"));
    const linkPage = await app.client().get(questions.unusedLink);
    assert.equal(linkPage.status, 200);
    await assertLivesOn(app, questions);
  });

  Deno.test(`a backup of ${version} restores whole`, async () => {
    await using app = await createTestApp({ ...SITE, now });
    using file = await Deno.open(path("site.backup"));
    const report = { progress() {}, problem: assert.fail };
    await restoreBackup(app.services, await checkBackup(file), { report });
    assertHolds(await askSite(app, questions), json("answers.json"));
    await assertLivesOn(app, questions);
  });

  Deno.test(`an export of ${version} imports whole`, async () => {
    const found = await openExport(path("export.zip"), now);
    assertHolds(found, json("export_answers.json"));
  });

  chromiumTest(`a device of ${version} opens whole`, async () => {
    await using device = await openDevice();
    await device.call("load", json("device.json"));
    assertHolds(await device.read(), json("device_answers.json"));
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
