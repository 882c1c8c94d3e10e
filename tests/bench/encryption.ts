/** What encryption costs in Chromium: history, search and converting. */
import assert from "node:assert/strict";
import { Diary } from "@/tests/browser/diary.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { launchChromium } from "@/tests/support/chromium.ts";
import { quickKey, turnOn } from "@/tests/support/encryption.ts";
import { openPage, RARE, seedWriter, timeSearch } from "./history_page.ts";
import { formatMs, percentile, table } from "./measure.ts";
import { seedRecords } from "./seed.ts";

const [READ, CONVERTED] = [10_000, 1000];
const ROUNDS = 7;

async function unlock(page, url) {
  const diary = new Diary(page, url);
  await diary.go("/account");
  await diary.unlock();
  await diary.see("This browser has your key.");
  return diary;
}

async function benchReading(app, browser) {
  const plain = await seedWriter(app, READ);
  const client = app.client();
  const { id } = await client.signIn("encrypted@example.com");
  await turnOn(client);
  await seedRecords(app.services, id, READ);
  const pages = [
    await openPage(browser, "account", plain),
    await openPage(browser, "account", { client, id }),
  ];
  await unlock(pages[1], app.url);
  const times = pages.map(() => ({ load: [], match: [] }));
  // Interleaved, so that a busy moment falls on both.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, page] of pages.entries()) {
      await page.goto(`${app.url}/history`);
      times[i].load.push(await page.evaluate(() => loaded));
      assert.notEqual(
        await page.locator(".history-tile p").first().textContent(),
        "",
      );
      await page.waitForLoadState("networkidle");
      times[i].match.push(await timeSearch(page, RARE));
      await page.goto("about:blank");
    }
  }
  return [["History opens", "load"], ["First match", "match"]].map(
    ([label, name]) => {
      const [before, after] = times.map((one) => percentile(one[name], 0.5));
      return [
        label,
        formatMs(before),
        formatMs(after),
        `${(after / before).toFixed(2)}×`,
      ];
    },
  );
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
    return [label, "", formatMs(ms), ""];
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
  const header = ["Records of 750 words", "Plain", "Encrypted", "Ratio"];
  console.log(table("Converting", header, await benchConverting(app, browser)));
  console.log(table("Among 10,000", header, await benchReading(app, browser)));
}
