import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chromiumTest } from "../support/chromium.ts";
import { storeRecords } from "../support/records.ts";
import { APP_SAMPLES } from "../transfer/app_samples.ts";
import { JRNL, read } from "../transfer/samples.ts";
import { EMAIL, openAccountPage } from "./account_page.ts";

const DIARY = {
  "jrnl.txt": JRNL,
  "2024-03-15.txt": Buffer.from("Naïve, perhaps.", "latin1"),
  "2024-03-16.txt": "Déjà vu.",
  "ideas.md": "No date anywhere.",
  "photo.jpg": "x",
};

chromiumTest("the preview names each choice, and takes another", async () => {
  await using account = await openAccountPage();
  const { page, see, press } = account;
  await account.choose(DIARY);
  for (
    const text of [
      "5 records",
      "1 file split",
      "1 entry with no date",
      "photo.jpg",
    ]
  ) await see(text);
  await account.assertAccessible();
  await page.getByLabel("Keep each file as one record").check();
  await see("4 records");
  await page.getByLabel("with its file’s own date").uncheck();
  await see("3 records");
  await page.getByLabel("read as").selectOption("Western European");
  await see("“Naïve, perhaps.”");
  await see("Déjà vu.");
  await press("Import to this device");
  await see("Imported 3 records.");

  await account.choose(DIARY);
  await page.getByLabel("read as").selectOption("Western European");
  await see("Already here, and not added again: 4.");
  await page.getByLabel("with its file’s own date").uncheck();
  await see("No new records");
  assert.equal(await page.getByText("Import to this device").count(), 0);
});

/** Signs in to an account that has the records `a` and `b`. */
async function withTwoRecords(account) {
  const client = await account.app.signIn(EMAIL);
  await storeRecords(client, [{ id: "a" }, { id: "b" }]);
  await account.signIn();
  await account.desk.settled();
  return client;
}

async function idsOf(client) {
  const { sessions } = (await client.get("/api/sessions")).body;
  return sessions.map(({ id }) => id).sort();
}

chromiumTest(
  "deleting the account waits for an export, which brings a deleted record back",
  async () => {
    await using account = await openAccountPage();
    const { context, desk, page, see, press, type } = account;
    const client = await withTwoRecords(account);

    const released = Promise.withResolvers();
    await context.route("**/api/changes*", async (route) => {
      await released.promise;
      await route.continue();
    });
    const exporting = account.export();
    await see("Gathering your records");
    await press("Delete my account");
    await type("to confirm", EMAIL);
    await see("Your export is not complete yet");
    await page.keyboard.press("Escape");
    released.resolve();
    const { name, zip } = await exporting;
    await see("Your export is complete: 2 records.");

    await account.choose({ [name]: zip });
    await see("No new records");
    assert.equal(await page.getByText("Import to").count(), 0);
    await press("Choose again");
    await client.delete("/api/sessions/a");
    await account.choose({ [name]: zip });
    await press(`Import to ${EMAIL}`);
    await see("Imported 1 record. Already here: 1.");
    await desk.sync();
    assert.deepEqual(await idsOf(client), ["a", "b"]);
  },
);

chromiumTest(
  "with records still to arrive, an import refuses and an export says so",
  async () => {
    await using account = await openAccountPage();
    const { app, context, page, see } = account;
    await storeRecords(await app.signIn(EMAIL), [{ id: "a" }]);
    await context.route("**/api/changes*", (route) => route.abort());
    await account.signIn();
    await account.choose({ "jrnl.txt": JRNL });
    await see("could not tell what is new");
    assert.match((await account.export()).name, /-this-device\.zip$/);
    await see("so some are missing");
    const started = page.waitForEvent("download");
    await page.getByRole("link", { name: "what the server has" }).click();
    const zip = await Deno.readFile(await (await started).path());
    assert.equal((await read({ "a.zip": zip })).records[0].id, "a");
  },
);

chromiumTest(
  "a diary imported as a guest and again signed in counts once, on plain HTTP too",
  async () => {
    await using account = await openAccountPage();
    const { context, desk, page, see, press } = account;
    await context.addInitScript(() => {
      delete Crypto.prototype.subtle;
      delete Crypto.prototype.randomUUID;
      delete Navigator.prototype.locks;
    });
    await page.reload();
    await account.choose({ "jrnl.txt": JRNL, "2024-03-15.md": "Only here." });
    await press("Import to this device");
    await see("Imported 3 records.");
    const client = await withTwoRecords(account);
    await account.choose({ "jrnl.txt": JRNL });
    await press(`Import to ${EMAIL}`);
    await see("Imported 2 records.");
    await press(`Add them to ${EMAIL}`);
    await see(`Added to ${EMAIL}.`);
    await desk.sync();
    assert.equal((await idsOf(client)).length, 5);
    await account.export();
    await see("Your export is complete: 5 records.");
  },
);

chromiumTest(
  "Word, CSV and XML are read by parsers that load on demand",
  async () => {
    await using account = await openAccountPage();
    const [word, daylio, evernote] = ["Word", "Daylio", "Evernote"]
      .map((app) => APP_SAMPLES[app][0]);
    await account.choose({ ...word, ...daylio, ...evernote });
    await account.see("4 records, 10 words");
  },
);
