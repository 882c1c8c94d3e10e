/** What /history costs in Chromium with 100 records and with 10,000. */
import { loadPacker } from "@/lib/device/packing.ts";
import { addDays } from "@/lib/range/days.ts";
import {
  keep,
  run,
  send,
  shareLogin,
} from "@/tests/browser/history_support.ts";
import { PIECES, typed } from "@/tests/reflection/pieces.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { launchChromium } from "@/tests/support/chromium.ts";

const SIZES = [100, 10_000];
const ROUNDS = 5;
const BATCH = 100;
const WORDS = Object.values(PIECES).slice(0, 6).join(" ").split(" ");
/** One record in fifty has the first word, and none has the second. */
const [RARE, ABSENT] = ["quince", "zeppelin"];

/** Batches of 750-word runs with ten shots each, one a day back from today. */
function* batchesOf(count) {
  const today = new Date().toISOString().slice(0, 10);
  const { rhythm } = typed(WORDS.slice(0, 750).join(" "), { keyMs: 150 });
  rhythm.shots = Array.from(
    { length: 10 },
    (_, i) => [i * 6e4, i * 370, i + 1],
  );
  let seed = 1;
  const word = () => WORDS[(seed = seed * 48271 % 0x7fffffff) % WORDS.length];
  for (let first = 0; first < count; first += BATCH) {
    yield Array.from({ length: BATCH }, (_, i) => {
      const words = Array.from({ length: 750 }, word);
      if (i % 50 === 49) words[700] = RARE;
      const day = addDays(today, -first - i);
      return run(`r${first + i}`, day, words.join(" "), {
        rhythm,
        shots_fired: 10,
      });
    });
  }
}

/** Runs in the page: `painted(test)` gives the time of the frame that passes. */
function watchFrames() {
  globalThis.painted = async (test) => {
    do await new Promise(requestAnimationFrame); while (!test());
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now();
  };
  globalThis.loaded = painted(() =>
    document.querySelector(".history-tile") &&
    document.querySelector(".history-month button")
  );
}

/** From the key to the frame in which the list shows this selector or text. */
function timeSearch(page, query, expected) {
  return page.evaluate(async ([query, expected]) => {
    const input = document.querySelector("[type=search]");
    const start = performance.now();
    input.value = query;
    input.dispatchEvent(new Event("input"));
    const list = document.querySelector(".history-records");
    return await painted(() => list.textContent.includes(expected)) - start;
  }, [query, expected]);
}

async function measure(page, url) {
  await page.goto(url);
  const load = await page.evaluate(() => loaded);
  await page.waitForLoadState("networkidle");
  const everything = await timeSearch(page, ABSENT, "No record");
  const firstMatch = await timeSearch(page, RARE, RARE);
  await page.goto("about:blank");
  return { load, firstMatch, everything };
}

async function prepare(app, browser, place, count) {
  const context = await browser.newContext({ serviceWorkers: "block" });
  const page = await context.newPage();
  if (place === "account") {
    const client = await app.signIn(`writer${count}@example.com`);
    for (const batch of batchesOf(count)) await send(client, batch);
    await shareLogin(context, client);
  } else {
    await page.goto(`${app.url}/manual`);
    await loadPacker();
    for (const batch of batchesOf(count)) await keep(page, batch);
  }
  await page.addInitScript(watchFrames);
  return page;
}

export async function benchHistoryPage(places = ["account", "device"]) {
  await using app = await createTestApp({ file: true });
  const url = `${app.serve()}/history`;
  await using browser = await launchChromium();
  console.log(
    "| Records of 750 words | Wall and calendar | Against 100 | First match | Everything read |",
  );
  console.log("| --- | ---: | ---: | ---: | ---: |");
  for (const place of places) {
    const cases = [];
    for (const count of SIZES) {
      const page = await prepare(app, browser, place, count);
      cases.push({ count, page, rounds: [] });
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

if (import.meta.main) await benchHistoryPage();
