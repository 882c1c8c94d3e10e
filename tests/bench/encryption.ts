/** How long Chromium takes to turn encryption on and off. */
import assert from "node:assert/strict";
import { Diary } from "@/tests/browser/diary.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { launchChromium } from "@/tests/support/chromium.ts";
import { quickKey } from "@/tests/support/encryption.ts";
import { openPage, seedWriter } from "./writers.ts";
import { formatMs, table } from "./measure.ts";

const CONVERTED = 1000;

async function unlock(page, url) {
  const diary = new Diary(page, url);
  await diary.go("/account");
  await diary.unlock();
  await diary.see("This browser has your key.");
  return diary;
}

async function benchConverting(app, browser) {
  const writer = await seedWriter(app, CONVERTED);
  const page = await openPage(browser, "account", writer);
  const diary = new Diary(page, app.url);
  async function time(label, start) {
    const began = performance.now();
    await start();
    await page.locator(".conversion").waitFor();
    await page.locator(".conversion").waitFor({
      state: "detached",
      timeout: 0,
    });
    const ms = performance.now() - began;
    const { is_converting, skipped } =
      (await writer.client.get("/api/encryption")).body;
    assert.deepEqual([is_converting, skipped], [false, 0]);
    return [label, formatMs(ms)];
  }
  const on = await time("Encrypting 1,000", async () => {
    await writer.client.put("/api/encryption", (await quickKey()).wrapped);
    await diary.go("/account");
  });
  await unlock(page, app.url);
  await diary.click("Turn off");
  return [
    on,
    await time("Decrypting 1,000", () => diary.click("Decrypt my records")),
  ];
}

export async function benchEncryption() {
  await using app = await createTestApp({ file: true });
  app.serve();
  await using browser = await launchChromium();
  const header = ["Records of 750 words", "Time"];
  console.log(table("Converting", header, await benchConverting(app, browser)));
}
