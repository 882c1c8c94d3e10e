import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { encryptRecord } from "@/lib/encryption/files.ts";
import { recoveryText } from "@/lib/encryption/keys.ts";
import { assertHealthy } from "../support/database.ts";
import { stepsInBrowser } from "../support/desk.ts";
import { eventually } from "../support/eventually.ts";
import {
  assertUnmarked,
  MARK,
  markedFields,
  PASSPHRASE,
  quickKey,
  readRecord,
  turnOn,
} from "../support/encryption.ts";
import { NOON, sentRecord, storeRecords } from "../support/records.ts";
import { Diary } from "./diary.ts";
import { shareLogin } from "./history_support.ts";

const encryptionOf = async (writer) =>
  (await writer.get("/api/encryption")).body;
const countOf = async (writer) =>
  (await writer.get("/api/stats")).body.totals.records;

async function unlocked(context, writer) {
  const diary = await Diary.open(context, writer);
  await diary.go("/account");
  await diary.unlock();
  await diary.see("This browser has your key.");
  return diary;
}

stepsInBrowser("encryption when things go wrong", {
  async "a wrong passphrase or file says so, and the recovery file unlocks"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    await storeRecords(writer, [{ id: "a", ...markedFields("a") }]);
    const key = await turnOn(writer);
    const diary = await Diary.open(context, writer);
    await diary.go("/history/a");
    await diary.unlock("not the passphrase");
    await diary.see("That passphrase is wrong.");
    const give = (text) =>
      diary.choose("Use the recovery file", { "key.txt": text });
    await give(recoveryText(key).slice(0, -9));
    await diary.see("key.txt holds no whole key.");
    await give(recoveryText(await quickKey()));
    await diary.see("the recovery file of another key");
    const resaved = `\ufeffMy key\r\n\r\n${recoveryText(key).toLowerCase()}`;
    await give(Buffer.from(resaved, "utf16le"));
    await diary.see("of a grew");

    const stored = (await writer.get("/api/sessions/a")).body;
    await diary.go("/account");
    await diary.click("Change passphrase");
    await diary.choosePassphrase("un café au lait, merci");
    await diary.see("Your passphrase is changed.");
    await diary.click("Lock");
    await diary.unlock("un café au lait, merci".normalize("NFD"));
    await diary.see("This browser has your key.");
    assert.deepEqual((await writer.get("/api/sessions/a")).body, stored);
  },

  async "a damaged record says so, and hides no other"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    const { recipient } = await turnOn(writer);
    const record = await encryptRecord(
      sentRecord({ id: "cut", word_count: 6 }),
      recipient,
    );
    await storeRecords(writer, [
      { ...record, encrypted: record.encrypted.slice(0, -8) },
      { id: "whole", ...markedFields("the whole one") },
    ]);
    const diary = await unlocked(context, writer);
    await diary.go("/history");
    await diary.see("of the whole one");
    await diary.page.locator(".history-tile", { hasText: "Encrypted" }).click();
    await diary.see("Its encrypted file is damaged.");
    await diary.go("/account");
    await diary.click("Turn off");
    await diary.click("Decrypt my records");
    await diary.see("1 record could not be read");
    assert.equal(await countOf(writer), 2);
  },

  async "a changed public key stops the sending, and loses nothing"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    const own = await turnOn(writer);
    const diary = await unlocked(context, writer);
    const [other, fresh] = [
      await quickKey(),
      await quickKey("my new passphrase"),
    ];
    await writer.put("/api/encryption", {
      ...own.wrapped,
      recipient: other.recipient,
      replaces: own.recipient,
    });
    await diary.finish(`A ${MARK} that must wait.`);
    await diary.see("Your account’s public key has changed.");
    await diary.go("/history");
    await diary.unlock();
    await diary.see("is not the one that belongs to it");
    assert.equal(await countOf(writer), 0);

    await writer.put("/api/encryption", {
      ...fresh.wrapped,
      replaces: other.recipient,
    });
    await diary.unlock("my new passphrase");
    await eventually(() => countOf(writer), "the record");
    const [{ id }] = (await writer.get("/api/sessions")).body.sessions;
    assert.equal(
      (await readRecord(writer, id, fresh)).text,
      `A ${MARK} that must wait.`,
    );
  },

  async "turned off elsewhere, a browser decrypts nothing until its writer agrees"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    await storeRecords(writer, [{ id: "a", ...markedFields("a") }]);
    await turnOn(writer);
    const diary = await unlocked(context, writer);
    await writer.delete("/api/encryption");
    await diary.finish(`A ${MARK} that must wait.`);
    await diary.see("but not in this browser");
    await diary.go("/account");
    await diary.see("but not in this browser");
    assertUnmarked(diary.requests.join("\n"), "a request");

    await diary.click("I turned it off");
    await eventually(
      async () =>
        await countOf(writer) === 2 &&
        !(await encryptionOf(writer)).is_converting,
      "both records, readable",
    );
    assert.equal(
      (await writer.get("/api/sessions/a")).body.text,
      markedFields("a").text,
    );
  },

  async "second thoughts about turning it off keep the key"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    await storeRecords(writer, [{ id: "a", ...markedFields("a") }]);
    const { recipient } = await turnOn(writer);
    const diary = await unlocked(context, writer);
    await writer.delete("/api/encryption");
    await diary.go("/account");
    await diary.click("Turn it back on");
    await diary.see("This browser has your key.");
    const { recipient: now, earlier_keys } = await encryptionOf(writer);
    assert.deepEqual([now, earlier_keys], [recipient, []]);
  },

  async "importing an export sends none of what is kept on this device only"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    await storeRecords(writer, [{ id: "lost" }]);
    const diary = await Diary.open(context, writer);
    await diary.go("/account");
    await diary.tick("Keep on this device only");
    await diary.finish(`A ${MARK} for this device.`);
    await diary.see("as you chose");
    await diary.go("/account");
    const zip = await diary.download("Export everything");
    await writer.delete("/api/sessions/lost");
    await diary.choose("Choose files", { "export.zip": zip });
    await diary.click(`Import to ${email}`);
    await diary.see("Imported 1 record");
    await diary.settled();
    assert.equal(await countOf(writer), 1);
    assertUnmarked(diary.requests.join("\n"), "a request");
  },

  async "after a fresh start elsewhere, no run is encrypted to the lost key"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    const lost = await turnOn(writer);
    const diary = await unlocked(context, writer);
    await diary.click("Lock");
    await diary.see("This browser is locked");
    const fresh = await quickKey("my new passphrase");
    await writer.put("/api/encryption", {
      ...fresh.wrapped,
      replaces: lost.recipient,
    });
    await diary.finish(`A ${MARK} on the other device.`);
    await diary.see("Your account’s public key has changed.");

    await diary.go("/account");
    await diary.unlock("my new passphrase");
    await eventually(() => countOf(writer), "the record");
    const [{ id }] = (await writer.get("/api/sessions")).body.sessions;
    assert.match((await readRecord(writer, id, fresh)).text, /other device/);
    await diary.go("/history");
    await diary.see("on the other device");
    assert.equal(await diary.page.locator("[data-label=Encrypted]").count(), 0);

    await writer.put("/api/encryption", {
      ...(await quickKey()).wrapped,
      replaces: fresh.recipient,
    });
    await diary.go("/account");
    const file = await diary.download("Earlier recovery file");
    assert.ok(file.includes(fresh.identity));
    await diary.click("Sign out");
    await diary.see("This browser has the key to your earlier records");
    await diary.click("Sign out anyway");
    await diary.see("You are signed out.");
  },

  async "a run on this device only stays so when its address signs up again"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    const diary = await Diary.open(context, writer);
    await diary.go("/account");
    await diary.tick("Keep on this device only");
    await diary.finish("Only here.");
    await writer.delete("/api/me");
    const again = await app.signIn(email);
    await shareLogin(context, again);
    await diary.go("/history");
    await diary.page.locator(".history-tile", { hasText: "This device only" })
      .waitFor();
    await diary.settled();
    assert.equal(await countOf(again), 0);
  },

  async "starting afresh keeps the old records for the old passphrase"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    await storeRecords(writer, [{ id: "a", ...markedFields("a") }]);
    await writer.put("/api/pieces/a", { title: "Named" });
    await turnOn(writer);
    const diary = await Diary.open(context, writer);
    await diary.go("/account");
    await diary.click("Start afresh");
    await diary.click("Make a new key");
    await diary.makeKey("my new passphrase");
    await diary.go("/history/a");
    await diary.see("a key that this browser does not have");
    await diary.go("/pieces/a");
    await diary.see("An encrypted piece");
    await diary.see("need your earlier key");
    await diary.go("/account");
    await diary.page.getByText("Open records that have an earlier key").click();
    await diary.enter("The earlier passphrase", PASSPHRASE);
    await diary.page.getByText("Open records that have").waitFor({
      state: "detached",
    });
    await diary.go("/history/a");
    await diary.see("of a grew");
  },

  async "a conversion in two tabs that keep dying ends with every record whole"(
    { app, context, email },
  ) {
    const writer = await app.signIn(email);
    const records = Array.from({ length: 300 }, (_, i) => (
      { id: `r${i}`, created_at: NOON + i, ...markedFields(`r${i}`) }
    ));
    for (let i = 0; i < records.length; i += 100) {
      await storeRecords(writer, records.slice(i, i + 100));
    }
    // In turn: all at once would pass the database's deadline on a busy machine.
    const readAll = (...keys) =>
      Array.fromAsync(records, ({ id }) => readRecord(writer, id, ...keys));
    const before = await readAll();

    // A tab dies before its request arrives, or before the answer does, or lives.
    const fates = fc.sample(fc.noBias(fc.nat(2)), { seed: 17, numRuns: 500 });
    let deaths = 0;
    let isSpared = false;
    await context.route("**/api/encryption/conversion", async (route) => {
      if (isSpared) return route.continue();
      const fate = deaths === 0 ? 1 : fates.pop();
      if (fate === 2) return route.continue();
      if (fate === 1) await route.fetch().catch(() => {});
      deaths++;
      await route.request().frame().page().close();
    });
    const inTwoTabs = async () => {
      deaths = 0;
      await Promise.all([0, 1].map(async () => {
        let tab;
        await eventually(
          async () => {
            if (!(await encryptionOf(writer)).is_converting) return true;
            if (tab && !tab.page.isClosed()) return false;
            tab = await Diary.open(context, writer);
            await tab.go("/account").catch(() => {});
          },
          "the conversion's end",
          120_000,
        );
        await tab?.page.close();
      }));
      assert.ok(deaths > 0);
    };

    const key = await quickKey();
    await writer.put("/api/encryption", key.wrapped);
    await inTwoTabs();
    assert.deepEqual(await readAll(key), before);
    const { sessions } = (await writer.get("/api/sessions?q=grew")).body;
    assert.deepEqual(sessions, []);

    // The browser may still believe in the last conversion, and ask about it.
    isSpared = true;
    const diary = await unlocked(context, writer);
    await diary.settled();
    isSpared = false;
    deaths = 0;
    await diary.click("Turn off");
    await diary.click("Decrypt my records");
    await eventually(() => diary.page.isClosed(), "the first tab's death");
    await inTwoTabs();
    assert.deepEqual(await readAll(), before);
    await assertHealthy(app.services);
  },
});
