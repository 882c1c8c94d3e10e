import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chromiumTest } from "../support/chromium.ts";
import { storeRecords } from "../support/records.ts";
import { APP_SAMPLES } from "../transfer/app_samples.ts";
import { exportOf, JRNL, sampleRecord } from "../transfer/samples.ts";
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

chromiumTest(
  "deleting waits for an export, which is whole or says that it failed",
  async () => {
    await using account = await openAccountPage();
    const { app, context, page, see, press, type } = account;
    await storeRecords(await app.signIn(EMAIL), [{ id: "a" }, { id: "b" }]);
    await account.signIn();
    const downloads = [];
    page.on("download", (download) => downloads.push(download));

    const asked = Promise.withResolvers();
    await context.route("**/api/export", asked.resolve, { times: 1 });
    await press("Export everything");
    const route = await asked.promise;
    await press("Delete my account");
    await type("to confirm", EMAIL);
    await see("Your export is not complete yet");
    await page.keyboard.press("Escape");

    const zip = await exportOf([sampleRecord()]);
    await route.fulfill({ body: Buffer.from(zip.subarray(0, -100)) });
    await see("The export was cut short");
    assert.deepEqual(downloads, []);

    const whole = await account.export();
    await see("Your export is complete: 2 records.");
    await account.choose({ [whole.name]: whole.zip });
    await see("Already here, and not added again: 2.");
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
