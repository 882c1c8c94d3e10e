import assert from "node:assert/strict";
import { assertAccessible } from "@/tests/support/axe.ts";
import { Desk, stepsInBrowser } from "@/tests/support/desk.ts";
import { eventually } from "@/tests/support/eventually.ts";
import { keep, run, shareLogin } from "./history_support.ts";
import {
  assertFitsNarrowPhone,
  daysAgo,
  downloaded,
  IN_DANGER,
  LONG_URL,
  press,
  sees,
  signInWith,
  TODAY,
} from "./reading_support.ts";

async function openToday({ newDesk }, path) {
  const { page, url } = await newDesk();
  await page.clock.install({ time: `${TODAY}T20:00Z` });
  await page.goto(url + path);
  return page;
}

stepsInBrowser("rereading", {
  async "a new browser lists opening lines, and recalls this date"(site) {
    await signInWith(site, [
      run("month", "2026-02-28", "The ice went out.", { shots_fired: 1 }),
      run("dark", "2025-03-28", `A plain start. ${IN_DANGER}`),
      run("year", "2025-03-28", "First swallows."),
    ]);
    const page = await openToday(site, "/history");
    await press(page, "List");
    await page.reload();
    await page.locator(".history-list").getByText("The ice went out.")
      .waitFor();
    await sees(page, "A year ago today");
    assert.deepEqual(
      await page.locator(".history-anniversaries a").allTextContents(),
      [
        "A month ago todayThe ice went out.",
        "A year ago todayFirst swallows.",
      ],
    );
    assert.doesNotMatch(await page.textContent("main"), /plain start/);
    await assertAccessible(page);
    await assertFitsNarrowPhone(page);
  },

  async "history is found as it was left"(site) {
    await signInWith(
      site,
      Array.from(
        { length: 40 },
        (_, i) => run(`r${i}`, daysAgo(i * 3), "Yes."),
      ),
    );
    const page = await openToday(site, "/history");
    const months = page.locator(".history-month span");
    await sees(page, "40 days written");
    assert.equal(await months.first().textContent(), "December");
    await press(page, "Show more");
    await page.getByLabel("Months shown").selectOption("2025");
    await sees(page, "11 days written");
    const last = page.locator(".history-tile[href$='/r39']");
    await last.scrollIntoViewIfNeeded();
    const top = await page.evaluate(() => scrollY);
    assert(top > 500);
    await last.click();
    await page.locator(".record").waitFor();
    await page.goBack();
    await sees(page, "11 days written");
    // A font that comes too late is not used, and each row moves by a pixel.
    await page.waitForFunction((top) => Math.abs(scrollY - top) < 20, top);
  },

  async "arrow keys turn through the records, sent or not"(site) {
    const [, user] = await signInWith(site, [
      run("a", daysAgo(3), "First."),
      run("c", daysAgo(1), "Third."),
    ]);
    const page = await openToday(site, "/history/a");
    await keep(page, [run("b", daysAgo(2), "Second.")], user);
    await page.locator("[rel=next][href$='/b']").waitFor();
    for (
      const [rel, key, text] of [
        ["next", "ArrowRight", "Second."],
        ["next", "ArrowRight", "Third."],
        ["prev", "ArrowLeft", "Second."],
        ["prev", "ArrowLeft", "First."],
      ]
    ) {
      await page.locator(`[rel=${rel}]`).waitFor();
      await page.keyboard.press(key);
      await page.locator(".record .prose", { hasText: text }).waitFor();
    }
    await page.locator("[rel=next]").waitFor();
    assert.equal(await page.locator("[rel=prev]").count(), 0);
    await page.getByLabel("Your observation").fill("Mine.");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Enter");
    await sees(page, "Kept. You will");
    assert.match(page.url(), /\/a$/);
  },

  async "on a phone the words come first, and nothing spills"(site) {
    const markdown = `${LONG_URL}\n\n\`\`\`\n${LONG_URL} ${LONG_URL}\n\`\`\``;
    await signInWith(site, [run("a", TODAY, LONG_URL, {
      intention: LONG_URL,
      weapon_name: "W".repeat(60),
      reflection: { title: LONG_URL, markdown, model: "mock" },
    })]);
    const page = await openToday(site, "/history/a");
    await page.locator(".markdown pre").waitFor();
    await assertAccessible(page);
    await assertFitsNarrowPhone(page);
    await page.setViewportSize({ width: 320, height: 600 });
    const top = async (selector) =>
      (await page.locator(selector).boundingBox()).y;
    assert(await top(".prose") < await top(".target"));
    assert(await top(".prose") < await top(".figures"));
  },

  async "an emptied observation is removed"(site) {
    const [client] = await signInWith(site, [
      run("a", TODAY, "Words.", { observation: "I hurried." }),
    ]);
    const page = await openToday(site, "/history/a");
    await page.getByLabel("Your observation").fill(" ");
    await page.keyboard.press("Enter");
    await sees(page, "Removed.");
    await eventually(
      async () => !(await client.get("/api/sessions/a")).body.observation,
      "the server to remove it",
    );
    assert(!(await client.get("/api/me")).body.last_observation);
  },

  async "a reload of the results, or Back to them, shows the record"(site) {
    const desk = await site.newDesk();
    const { page } = desk;
    const prose = page.locator(".record .prose");
    await desk.finish("Still here.");
    await page.waitForURL("**/history/*");
    await press(page, "Go again");
    await page.waitForURL("**/?t=60");

    await desk.finish("Here again.");
    await page.getByRole("main").getByRole("link", { name: "Sign in" }).click();
    await page.waitForURL("**/account");
    await page.goBack();
    assert.equal(await prose.textContent(), "Here again.");
    await desk.finish("And again.");
    await page.waitForURL("**/history/*");
    await page.reload();
    assert.equal(await prose.textContent(), "And again.");
  },
});

stepsInBrowser("a writer's days", {
  async "end at the same hour in every browser"(site) {
    const page = await openToday(site, "/account");
    const hourIn = async (client) =>
      (await client.get("/api/me")).body.day_ends_at;
    const [client] = await signInWith(site, []);
    await page.reload();
    await page.getByText("Signed in").first().waitFor();
    await page.getByLabel("2 am").click();
    await eventually(async () => await hourIn(client) === 2, "the hour");

    await using other = await site.context.browser().newContext();
    await shareLogin(other, client);
    const elsewhere = await other.newPage();
    await elsewhere.goto(page.url());
    await elsewhere.getByRole("radio", { name: "2 am", checked: true })
      .waitFor();
    await elsewhere.route("**/api/**", (route) => route.abort());
    await elsewhere.getByLabel("Midnight").click();
    await new Desk(elsewhere).settled("waiting");
    await elsewhere.unroute("**/api/**");
    await new Desk(elsewhere).sync();
    assert.equal(await hourIn(client), 0);
    await page.reload();
    await page.getByRole("radio", { name: "Midnight", checked: true })
      .waitFor();
  },

  async "stay in a row after a flight over a date"({ app, context }) {
    await using sydney = await context.browser().newContext({
      timezoneId: "Australia/Sydney",
    });
    const page = await sydney.newPage();
    await page.clock.install({ time: "2026-03-25T08:00+11:00" });
    await page.goto(`${app.url}/history`);
    await keep(
      page,
      ["2026-03-22", "2026-03-23"].map((day) =>
        run(day, day, "Packing.", { time_zone: "America/Los_Angeles" })
      ),
    );
    await sees(page, "Write today to make it 3 in a row");
  },

  async "get a reminder, as a file that repeats"(site) {
    const page = await openToday(site, "/account");
    await page.getByLabel("Remind me every day at").fill("06:45");
    const { name, text } = await downloaded(page, "Add to my calendar");
    assert.equal(name, "firewriter-reminder-0645.ics");
    const lines = text.split("\r\n");
    for (
      const line of [
        "DTSTART:20260328T064500",
        "RRULE:FREQ=DAILY",
        "TRIGGER:PT0M",
        `DESCRIPTION:Your page is ready: ${site.app.url}/`,
      ]
    ) assert(lines.includes(line), `${line} is not in ${text}`);
  },
});
