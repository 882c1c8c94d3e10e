/** How long a piece of 100,000 words takes to open, against one of its records. */
import assert from "node:assert/strict";
import { createTestApp } from "@/tests/support/app.ts";
import { launchChromium } from "@/tests/support/chromium.ts";
import { openPage } from "./history_page.ts";
import { formatMs, percentile, table } from "./measure.ts";
import { seedRecords } from "./seed.ts";

/** Of 750 words each. */
const RECORDS = 134;
const ROUNDS = 5;

/** From the start of navigation to the frame that shows the words. */
async function timeOpening(page, url, parts) {
  await page.goto(url, { waitUntil: "commit" });
  const ms = await page.evaluate(() => opened);
  assert.equal(await page.locator("main .prose").count(), parts);
  await page.waitForLoadState("networkidle");
  await page.goto("about:blank");
  return ms;
}

export async function benchPiecePage() {
  await using app = await createTestApp({ file: true });
  const url = app.serve();
  const client = app.client();
  const { id } = await client.signIn("novelist@example.com");
  await seedRecords(app.services, id, RECORDS, { piece_id: "novel" });
  const [record] = (await client.get("/api/sessions")).body.sessions;
  await using browser = await launchChromium();
  const rows = [];
  for (const place of ["account", "device"]) {
    const page = await openPage(browser, place, { client, id });
    await page.addInitScript(() => {
      const shown = () => document.querySelector("main .prose");
      // A part is laid out only in the frame after the one that finds it near.
      globalThis.opened = new Promise(requestAnimationFrame).then(() =>
        painted(() => shown()?.checkVisibility({ contentVisibilityAuto: true }))
      );
    });
    const [ones, wholes] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      ones.push(await timeOpening(page, `${url}/history/${record.id}`, 1));
      wholes.push(await timeOpening(page, `${url}/pieces/novel`, RECORDS));
    }
    const [one, whole] = [ones, wholes].map((all) => percentile(all, 0.5));
    rows.push([
      place === "account" ? "In an account" : "On a guest's device",
      formatMs(one),
      formatMs(whole),
      `${(whole / one).toFixed(2)}×`,
    ]);
    await page.context().close();
  }
  console.log(
    table("A piece", ["", "One record", "100,500 words", "Ratio"], rows),
  );
}
