/** Care for what a writer types outside a run's text. */
import assert from "node:assert/strict";
import { assertAccessible } from "@/tests/support/axe.ts";
import { stepsInBrowser } from "@/tests/support/desk.ts";
import { keep, run } from "./history_support.ts";
import {
  assertFitsNarrowPhone,
  daysAgo,
  press,
  sees,
} from "./reading_support.ts";

const HARD = "I want to end my life";

/** Leaves the page on a guest's piece of two records, with a name typed for it. */
async function openPiece({ page, url }, name) {
  await page.goto(`${url}/pieces`);
  await sees(page, "You have none yet");
  await keep(page, [
    run("one", daysAgo(2), "The door stood open."),
    run("two", daysAgo(1), "Nobody came.", { piece_id: "one" }),
  ]);
  await page.getByRole("link", { name: "Untitled" }).click();
  await press(page, "Name and goal");
  await page.getByLabel("Name").fill(name);
}

stepsInBrowser("care for lines", {
  async "an observation gets the note, and no promise to show it"(site) {
    const desk = await site.newDesk();
    const { page } = desk;
    await desk.finish("It rained.");
    await page.locator("#observation").fill(HARD);
    await page.locator("[data-care]").waitFor();
    assert.doesNotMatch(await page.innerText("main"), /before your next run/);
    await assertAccessible(page);
    await assertFitsNarrowPhone(page);
  },

  async "an intention gets the note after its run"(site) {
    const desk = await site.newDesk();
    await desk.open("/practice");
    await desk.page.getByLabel("Intention").fill(HARD);
    await desk.press("Enter");
    await desk.dictate("It rained.");
    await desk.skip(64_000);
    await desk.page.locator("[data-care]").waitFor();
  },

  async "a piece's name gets the note, and the results leave it out"(site) {
    const desk = await site.newDesk();
    const { page } = desk;
    await openPiece(desk, HARD);
    await page.locator("[data-care]").waitFor();
    await press(page, "Save");
    await page.locator(".piece-form").waitFor({ state: "detached" });
    await desk.open("/?t=60&piece=one");
    await sees(page, "Nobody came.");
    assert.ok(!(await page.innerText("main")).includes(HARD));
    await desk.dictate("So I shut it.");
    await desk.skip(64_000);
    await sees(page, "in 3 records");
    assert.ok(!(await page.innerText("main")).includes(HARD));
  },
});
