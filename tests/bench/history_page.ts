/** What /history costs in Chromium with 100 records and with 10,000. */
import assert from "node:assert/strict";
import { eachRecord } from "@/lib/server/records/read.ts";
import { keep, shareLogin } from "@/tests/browser/history_support.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { launchChromium } from "@/tests/support/chromium.ts";
import { seedRecords } from "./seed.ts";

const SIZES = [100, 10_000];
const ROUNDS = 3;
const BATCH = 200;
/** About one seeded record in fifty has the phrase, and none has the word. */
export const [RARE, ABSENT] = ['"water of"', "zymurgy"];

/** Runs in the page: `painted(test)` gives the time of the frame that passes. */
function watchFrames() {
  globalThis.painted = async (test) => {
    do await new Promise(requestAnimationFrame); while (!test());
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now();
  };
  globalThis.loaded = painted(() =>
    document.querySelector(".history-tile svg") &&
    document.querySelector(".history-month button")
  );
}

/** From the key to the frame that shows a match, or says that there is none. */
export async function timeSearch(page, query) {
  const [ms, isFound] = await page.evaluate(async (query) => {
    const list = document.querySelector(".history-records");
    const input = list.querySelector("input");
    const type = (value) => {
      input.value = value;
      input.dispatchEvent(new Event("input"));
    };
    type("");
    await painted(() => list.querySelector(".history-wall[aria-busy=false]"));
    const start = performance.now();
    type(query);
    const end = await painted(() =>
      list.querySelector("mark") || list.textContent.includes("No record")
    );
    return [end - start, !!list.querySelector("mark")];
  }, query);
  assert.equal(isFound, query === RARE, query);
  return ms;
}

async function measure(page, url) {
  await page.goto(url);
  const load = await page.evaluate(() => loaded);
  await page.waitForLoadState("networkidle");
  const everything = await timeSearch(page, ABSENT);
  const firstMatch = await timeSearch(page, RARE);
  await page.goto("about:blank");
  return { load, firstMatch, everything };
}

export async function seedWriter(app, count) {
  const client = app.client();
  const { id } = await client.signIn(`writer${count}@example.com`);
  await seedRecords(app.services, id, count);
  return { count, client, id };
}

/** A browser that is signed in as the writer, or holds their records as a guest. */
export async function openPage(browser, place, { client, id }) {
  const context = await browser.newContext({ serviceWorkers: "block" });
  const page = await context.newPage();
  if (place === "account") await shareLogin(context, client);
  else {
    await page.goto(`${client.app.url}/manual`);
    const batch = [];
    for await (const record of eachRecord(client.app.services, id)) {
      if (batch.push(record) === BATCH) await keep(page, batch.splice(0));
    }
    await keep(page, batch);
  }
  await page.addInitScript(watchFrames);
  return page;
}

export async function benchHistoryPage(places = ["account", "device"]) {
  await using app = await createTestApp({ file: true });
  const url = `${app.serve()}/history`;
  const writers = [];
  for (const count of SIZES) writers.push(await seedWriter(app, count));
  await using browser = await launchChromium();
  console.log(
    "| Records of 750 words | Wall and calendar | Against 100 | First match | Everything read |",
  );
  console.log("| --- | ---: | ---: | ---: | ---: |");
  for (const place of places) {
    const cases = [];
    for (const writer of writers) {
      const page = await openPage(browser, place, writer);
      cases.push({ count: writer.count, page, rounds: [] });
    }
    // Interleaved, so that a busy moment falls on both sizes.
    for (let round = 0; round < ROUNDS; round++) {
      for (const { page, rounds } of cases) {
        rounds.push(await measure(page, url));
      }
    }
    const median = ({ rounds }, name) =>
      rounds.map((round) => round[name]).sort((a, b) => a - b)[ROUNDS >> 1];
    for (const one of cases) {
      const ms = (name) => `${Math.round(median(one, name))} ms`;
      const ratio = median(one, "load") / median(cases[0], "load");
      const where = place === "account"
        ? "in an account"
        : "on a guest's device";
      const cells = [
        `${one.count.toLocaleString("en")} ${where}`,
        ms("load"),
        `${ratio.toFixed(2)}×`,
        ms("firstMatch"),
        ms("everything"),
      ];
      console.log(`| ${cells.join(" | ")} |`);
      await one.page.context().close();
    }
  }
}

if (import.meta.main) await benchHistoryPage(Deno.args[0]?.split(","));
