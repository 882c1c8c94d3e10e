import assert from "node:assert/strict";
import { assertAccessible } from "@/tests/support/axe.ts";
import { stepsInBrowser } from "@/tests/support/desk.ts";
import { keep, run } from "./history_support.ts";
import {
  assertFitsNarrowPhone,
  daysAgo,
  press,
  sees,
  signInWith,
  TODAY,
} from "./reading_support.ts";

const PHONE = { width: 320, height: 640 };
const ENGLISH = "The ferry was late, and I waited by the wall in the rain. ";
const SPANISH = "Mi hermana vino a la casa del río y no me dijo por qué. ";

async function openHistory(site, records) {
  const { page, url } = await site.newDesk();
  await page.clock.install({ time: `${TODAY}T20:00Z` });
  await page.goto(`${url}/history`);
  await keep(page, records);
  await page.reload();
  await page.locator(".history-tile").first().waitFor();
  return page;
}

const tile = (page, id) => page.locator(`.history-tile[href$="/${id}"]`);
const topOf = async (locator) => (await locator.boundingBox()).y;

stepsInBrowser("screens", {
  async "results open with the words and the reflection, on a phone"(site) {
    const desk = await site.newDesk();
    const { page } = desk;
    await page.setViewportSize(PHONE);
    await desk.finish(ENGLISH.repeat(90));
    await page.locator(".question").waitFor();
    const tops = await Promise.all(
      [".record .prose", ".record .primary", ".reading h2", ".record .target"]
        .map((selector) => topOf(page.locator(selector))),
    );
    assert.deepEqual(tops, tops.toSorted((a, b) => a - b));
    assert(tops[0] < 150 && tops[2] < PHONE.height, `${tops}`);
    assert.match(await page.textContent(".record h1"), /^\d+ \w+ \d{4}$/);
    assert.deepEqual(await page.locator(".figures dt").allTextContents(), [
      "words",
    ]);
    await sees(page, "without a shot");
    await assertAccessible(page);
    await assertFitsNarrowPhone(page);

    await press(page, "Read all 1,170 words");
    assert(
      await page.locator(".record .prose").evaluate((prose) =>
        prose.scrollHeight === prose.clientHeight
      ),
    );
  },

  async "navigation is one row on a phone, and offers to sign in"(site) {
    const { page, url } = await site.newDesk();
    const links = page.getByRole("banner").getByRole("link");
    async function assertOneRow(last) {
      for (const width of [320, 360, 375, 390, 600]) {
        await page.setViewportSize({ ...PHONE, width });
        assert.deepEqual(
          await links.allTextContents(),
          [
            width < 368 ? "Write" : "Firewriter",
            "Practice",
            "History",
            "Pieces",
            last,
          ],
        );
        const tops = await Promise.all((await links.all()).map(topOf));
        assert(Math.max(...tops) - Math.min(...tops) < 10, `${width}: ${tops}`);
      }
      await assertFitsNarrowPhone(page);
    }
    await page.goto(`${url}/history`);
    await assertOneRow("Sign in");
    await signInWith(site, []);
    await page.reload();
    await links.getByText("Settings").waitFor();
    // The manual has no island, so there the head script alone decides.
    await page.getByRole("link", { name: "Manual" }).click();
    await page.waitForURL("**/manual");
    await assertOneRow("Settings");
  },

  async "history shows words where there are no holes, and no idle label"(
    site,
  ) {
    const page = await openHistory(site, [
      run("old", daysAgo(40), ENGLISH, { mode: "import", target_seconds: 0 }),
      run("clean", daysAgo(1), SPANISH),
      run("shot", TODAY, ENGLISH, { shots_fired: 3 }),
    ]);
    await tile(page, "shot").locator("svg").waitFor();
    for (const [id, text] of [["old", ENGLISH], ["clean", SPANISH]]) {
      const sheet = tile(page, id).locator(".target");
      assert.equal(await sheet.textContent(), text.trim());
    }
    assert.doesNotMatch(
      await page.textContent(".history-wall"),
      /imported|unsent|0 shots/i,
    );
    await assertAccessible(page);
  },

  async "a chart waits for three months, and names them"(site) {
    const month = (n) =>
      run(`m${n}`, `2026-0${n}-05`, "One two three four.", { shots_fired: n });
    const page = await openHistory(site, [month(2), month(3)]);
    assert.equal(await page.locator(".history-chart").count(), 0);
    await keep(page, [month(1)]);
    const rates = page.locator("figure", { hasText: "Shots per 100 words" });
    await rates.waitFor();
    assert.deepEqual(
      await rates.locator("text").allTextContents(),
      ["Jan", "Feb", "Mar", "25", "50", "75"],
    );
  },

  async "a search stays when one of its results is deleted"(site) {
    const page = await openHistory(
      site,
      ["A heron.", "A heron again.", "A third heron.", "A gull."]
        .map((text, i) => run(`r${i}`, daysAgo(i), text)),
    );
    await page.getByRole("searchbox").fill("heron");
    await sees(page, "Found in 3 records.");
    await tile(page, "r0").click();
    await page.locator("[rel=prev]").click();
    await page.locator(".record .prose", { hasText: "again" }).waitFor();
    await press(page, "Delete");
    await press(page, "Delete for good");
    await sees(page, "Found in 2 records.");
    assert.equal(await page.getByRole("searchbox").inputValue(), "heron");
  },

  async "a writer's text is marked with its own language"(site) {
    const page = await openHistory(site, [
      run("a", "2026-02-28", SPANISH.repeat(8)),
      run("b", TODAY, SPANISH.repeat(8), { piece_id: "a", shots_fired: 1 }),
    ]);
    for (const path of ["/history", "/history/a", "/pieces", "/pieces/a"]) {
      await page.goto(site.app.url + path);
      await sees(page, "vino a la casa");
      const languages = await page.getByText("vino a la casa").evaluateAll(
        (found) => found.map((text) => text.closest("[lang]").lang),
      );
      assert.deepEqual([...new Set(languages)], ["es"], path);
    }
  },
});
