import assert from "node:assert/strict";
import { assertAccessible } from "../support/axe.ts";
import { chromiumTest, launchOptions } from "../support/chromium.ts";
import { openSite } from "../support/desk.ts";
import { openBrowser } from "../support/engines/browser.ts";
import { DISPLAY_PROGRAMS } from "../support/engines/display.ts";
import { firefox } from "../support/engines/firefox.ts";
import { webkit } from "../support/engines/webkit.ts";
import { eventually } from "../support/eventually.ts";
import { testNeeding } from "../support/programs.ts";

const MARKED = "zanzibar";
const FIVE_WORDS = `${MARKED} is far from here. `;

/** Waits until these fields of the room's seats are as expected. */
function seatsAre(app, id, fields, expected) {
  return eventually(async () => {
    const { seats } = (await app.client().get(`/api/rooms/${id}`)).body;
    return `${seats.map((seat) => fields.map((field) => seat[field]))}` ===
      `${expected}`;
  }, JSON.stringify(expected));
}

testNeeding({
  Chromium: launchOptions.executablePath,
  ...DISPLAY_PROGRAMS,
  ...webkit.programs,
  ...firefox.programs,
})(
  "three engines sprint together, through a wrong clock, a lost network and a restart",
  async () => {
    await using site = await openSite({ app: { file: true } });
    const { app, desk, desk: { page } } = site;
    await using stack = new AsyncDisposableStack();
    const others = await Promise.all(
      [webkit, firefox].map(async (engine) =>
        stack.use(await openBrowser(engine, app.url))
      ),
    );
    const round = { target_words: 10, starts_in_seconds: 600 };
    const { id, url, host_key } =
      (await app.client().post("/api/rooms", round)).body;

    await page.addInitScript(() => globalThis.skippedMs = 600_000);
    await page.goto(url);
    await page.getByLabel("Your name").fill("Chromium");
    await desk.press("Enter");
    await page.getByText("1 seat taken").waitFor();
    // By its own clock the round has begun.
    assert.match(await page.textContent("h1"), /starts in (10|9|8):/);
    for (const [i, browser] of others.entries()) {
      await browser.open(url);
      await browser.click("[name=name]");
      await browser.type(`Other${i}`);
      await browser.press("Return");
      await browser.find(".roster", `Other${i}`);
    }

    await app.client().post(`/api/rooms/${id}/rounds`, {
      ...round,
      starts_in_seconds: 1,
    }, {
      Authorization: `Bearer ${host_key}`,
    });
    await Promise.all([
      desk.reaches("live"),
      ...others.map((other) => other.find("[data-phase=live]")),
    ]);
    const typeAll = () =>
      Promise.all([desk, ...others].map((writer) => writer.type(FIVE_WORDS)));
    await typeAll();
    await seatsAre(app, id, ["words"], [5, 5, 5]);
    await others[0].find(".line li", "Chromium5");

    await site.context.setOffline(true);
    await app.stop();
    await others[1].find(".line", "Out of touch");
    await typeAll();
    await app.start();
    await seatsAre(app, id, ["words"], [5, 10, 10]);
    await desk.results();
    await site.context.setOffline(false);

    await page.getByText("30 words together").waitFor();
    for (const browser of others) {
      await browser.find(".board", "30 words together");
      await browser.find(".record .prose", FIVE_WORDS + FIVE_WORDS.trim());
    }
    await seatsAre(app, id, ["state"], Array(3).fill("finished"));
  },
);

chromiumTest(
  "a host's room: only counts leave, neighbours are heard, and care shows nothing",
  async () => {
    await using site = await openSite();
    const { app, desk, desk: { page } } = site;
    const sent = [];
    site.context.on(
      "request",
      (request) =>
        sent.push(
          [request.url(), JSON.stringify(request.headers()), request.postData()]
            .join(" "),
        ),
    );
    await page.addInitScript(() => {
      globalThis.farShots = 0;
      globalThis.StereoPannerNode = class extends StereoPannerNode {
        _ = farShots++;
      };
    });

    await page.goto(`${app.url}/room`);
    await desk.settled();
    await page.getByLabel("Your name").fill("<i>Ann</i>");
    await page.selectOption("[name=goal]", "w=50");
    await page.selectOption("[name=start]", "300");
    await page.getByLabel("Hand everyone the Pencil").check();
    await page.getByRole("button", { name: "Make the room" }).click();
    await page.getByText("<i>Ann</i>", { exact: true }).first().waitFor();
    const id = page.url().split("/").at(-1);
    const ben =
      (await app.client().post(`/api/rooms/${id}/seats`, { name: "Ben" })).body;
    await assertAccessible(page);
    await page.getByRole("button", { name: "Start now" }).click();
    await desk.reaches("live");

    async function benShoots(shots) {
      await app.client().send("PUT", `/api/rooms/${id}/seat`, {
        words: shots,
        shots,
      }, {
        Authorization: `Bearer ${ben.key}`,
      });
      await page.locator(".line li", { hasText: `Ben${shots}` }).waitFor();
      await page.evaluate(() =>
        new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
      );
      return page.evaluate("farShots");
    }
    await benShoots(1);
    await page.waitForFunction(() => farShots === 1);
    assert.equal(await benShoots(2), 1, "the next comes too soon to be heard");
    await page.getByRole("button", { name: "Mute others" }).click();
    await page.getByRole("button", { name: "Hear others" }).waitFor();
    await desk.skip(7000);
    assert.equal(await benShoots(3), 1);

    await desk.type("x");
    await desk.press("Backspace");
    // Text that comes at once would count as the keyboard's own correction.
    await page.waitForSelector('[data-shots="1"]');
    await desk.dictate(FIVE_WORDS.repeat(10));
    await desk.press("Escape");
    await page.getByText("53 words together").waitFor();
    const [{ summary }] = await desk.kept();
    assert.deepEqual(
      [summary.weapon_name, summary.is_ink, summary.shots_fired],
      ["Pencil", true, 1],
    );
    assert.equal(await page.locator(".target circle").count(), 0);
    const [picture] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Save as a picture" }).click(),
    ]);
    assert((await Deno.stat(await picture.path())).size > 10_000);
    await seatsAre(app, id, ["words"], [50, 3]);

    // The next round takes the place of the results, and its time runs with no key.
    await page.getByText("Another round").click();
    await page.selectOption("[name=goal]", "t=60");
    await page.selectOption("[name=start]", "3");
    await page.getByRole("button", { name: "Set the round" }).click();
    await desk.reaches("live");
    await desk.dictate(`I want to kill myself in ${MARKED}.x`);
    await desk.press("Backspace");
    await seatsAre(app, id, ["shots", "state"], [[1, "writing"], [
      0,
      "waiting",
    ]]);
    await desk.skip(70_000);
    await page.waitForSelector(".care-page");
    assert(await page.locator(".board").isHidden());
    await seatsAre(app, id, ["state", "total_words"], [["finished", 57], [
      "waiting",
      3,
    ]]);

    assert(sent.some((request) => request.includes('"words":50')));
    assert.deepEqual(sent.filter((request) => request.includes(MARKED)), []);
  },
);

chromiumTest(
  "a latecomer gets the time left, keeps the count over a reload, and outlasts the room",
  async () => {
    await using site = await openSite({
      context: { viewport: { width: 360, height: 700 } },
    });
    const { app, desk, desk: { page } } = site;
    const round = { target_seconds: 600, prompt: "<b>Doors</b>" };
    const { id, url, host_key } =
      (await app.client().post("/api/rooms", round)).body;
    app.clock.advance(240_000);
    await page.goto(url);
    await page.getByLabel("Your name").fill("Ann");
    await desk.press("Enter");
    await desk.reaches("live");
    assert.match(await page.textContent(".clock"), /^(6:00|5:\d\d)$/);
    assert.equal(await page.textContent(".prompt"), round.prompt);
    await desk.dictate(FIVE_WORDS);
    await seatsAre(app, id, ["words"], [5]);

    await page.reload();
    await desk.reaches("live");
    await desk.dictate(FIVE_WORDS);
    await seatsAre(app, id, ["words"], [10]);
    await app.client().send("DELETE", `/api/rooms/${id}`, undefined, {
      Authorization: `Bearer ${host_key}`,
    });
    await page.getByText("The room has closed").waitFor();
    await assertAccessible(page);
    await desk.dictate("Still here.");
    await desk.skip(400_000);
    await desk.results();
    const [{ summary }] = await desk.kept();
    assert.equal(summary.word_count, 7);
    assert(
      summary.target_seconds <= 360 &&
        summary.duration_seconds === summary.target_seconds,
    );
  },
);
