import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertAccessible } from "@/tests/support/axe.ts";
import { Desk, stepsInBrowser } from "@/tests/support/desk.ts";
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
} from "./reading_support.ts";

const HOSTILE = "<img src=x> *Door*";
const PARTS = [
  run("one", daysAgo(3), "The door stood open."),
  run("two", daysAgo(2), `Nobody came.\n\n${LONG_URL}\n`, { piece_id: "one" }),
  run("three", daysAgo(1), "So I shut it.\n", { piece_id: "one" }),
];
const TEXTS = PARTS.flatMap(({ text }) => text.trim().split("\n\n"));

const texts = (page) => page.locator(".piece .prose p").allTextContents();

async function name(page, title, goal) {
  await press(page, "Name and goal");
  if (title !== undefined) await page.getByLabel("Name").fill(title);
  if (goal !== undefined) await page.getByLabel("Goal in words").fill(goal);
  await press(page, "Save");
  await page.locator(".piece-form").waitFor({ state: "detached" });
}

async function deleteRecord(page, url, id) {
  await page.goto(`${url}/history/${id}`);
  await press(page, "Delete");
  await press(page, "Delete for good");
  await page.waitForURL("**/history");
}

const namesIn = async (client) =>
  (await client.get("/api/pieces")).body.pieces
    .map(({ title, goal_words, records }) => [title, goal_words, records]);

stepsInBrowser("pieces", {
  async "a guest names one, reads it through and downloads it"({ newDesk }) {
    const { page, url } = await newDesk();
    await page.goto(`${url}/pieces`);
    await sees(page, "You have none yet");
    await keep(page, [...PARTS, run("alone", daysAgo(0), "No piece.")]);
    await sees(page, "The door stood open.");
    assert.equal(await page.locator(".pieces li").count(), 1);

    await page.getByRole("link", { name: "Untitled" }).click();
    await press(page, "Name and goal");
    await page.getByLabel("Goal in words").fill("1.5");
    await press(page, "Save");
    await sees(page, "A goal is a whole number of words");
    await assertAccessible(page);
    await assertFitsNarrowPhone(page);
    await press(page, "Name and goal");
    await name(page, HOSTILE, "1,000");
    await sees(page, "11 of 1,000 words, in 3 records.");
    assert.equal(await page.textContent("h1"), HOSTILE);
    assert.deepEqual(await texts(page), TEXTS);

    await press(page, "Download");
    const file = await downloaded(page, "Markdown");
    assert.equal(file.name, `${daysAgo(1)}-img-src-x-door-11-words.md`);
    assert.equal(
      file.text,
      `# \\<img src=x> \\*Door\\*\n\n${TEXTS.join("\n\n")}\n`,
    );
    await name(page, LONG_URL);
    await page.goto(`${url}/pieces`);
    await sees(page, "11 of 1,000 words");
    await assertAccessible(page);
    await assertFitsNarrowPhone(page);
  },

  async "a guest's outlives all its records but the last"({ newDesk }) {
    const { page, url } = await newDesk();
    await page.goto(`${url}/pieces`);
    await keep(page, PARTS);
    await deleteRecord(page, url, "one");
    await deleteRecord(page, url, "three");
    await page.goto(`${url}/pieces`);
    await sees(page, "Nobody came.");
    await page.goto(`${url}/pieces/one`);
    await name(page, "A secret");
    await deleteRecord(page, url, "two");
    await page.goto(`${url}/pieces/one`);
    await sees(page, "No such piece");
    assert.doesNotMatch(
      JSON.stringify(await new Desk(page).replicas()),
      /A secret/,
    );
  },

  async "a guest's survives an export, and joins an account"(site) {
    const { page, url } = await site.newDesk();
    await page.goto(`${url}/pieces/one`);
    await keep(page, PARTS);
    await name(page, "Door", "10");
    await sees(page, "The goal of 10 is met");
    await page.goto(`${url}/account`);
    const { path } = await downloaded(page, "Export everything");

    await using other = await site.context.browser().newContext();
    const elsewhere = await other.newPage();
    await elsewhere.goto(`${url}/account`);
    await elsewhere.locator("[aria-busy=false]").waitFor();
    const [chooser] = await Promise.all([
      elsewhere.waitForEvent("filechooser"),
      press(elsewhere, "Choose files"),
    ]);
    await chooser.setFiles({
      name: "export.zip",
      mimeType: "application/zip",
      buffer: readFileSync(path),
    });
    await press(elsewhere, "Import to this device");
    await sees(elsewhere, "Imported 3 records");
    await elsewhere.goto(`${url}/pieces`);
    await elsewhere.getByRole("link", { name: "Door" }).waitFor();

    const [client] = await signInWith(site, []);
    await page.reload();
    await press(page, /^Add them/);
    await sees(page, "Added to");
    await new Desk(page).sync();
    assert.deepEqual(await namesIn(client), [["Door", 10, 3]]);
  },

  async "a name and a run from offline reach the other browser"(site) {
    const [client, user] = await signInWith(site, PARTS.slice(0, 2));
    const { page, url } = await site.newDesk();
    await page.goto(`${url}/pieces`);
    await sees(page, "7 words in 2 records.");

    await page.route("**/api/**", (route) => route.abort());
    await keep(page, PARTS.slice(2), user);
    await sees(page, "11 words in 3 records.");
    await page.goto(`${url}/pieces/one`);
    await sees(page, "So I shut it.");
    assert.deepEqual(await texts(page), TEXTS);
    await name(page, "Door");
    await page.getByRole("heading", { name: "Door" }).waitFor();

    await page.unroute("**/api/**");
    await new Desk(page).sync();
    await client.put("/api/pieces/one", { goal_words: 500 });
    assert.deepEqual(await namesIn(client), [["Door", 500, 3]]);

    await using other = await site.context.browser().newContext();
    await shareLogin(other, client);
    const elsewhere = await other.newPage();
    await elsewhere.goto(`${url}/history/one`);
    await elsewhere.getByRole("link", { name: "Door" }).click();
    await sees(elsewhere, "11 of 500 words, in 3 records.");
    assert.deepEqual(await texts(elsewhere), TEXTS);

    await page.goto(`${url}/account`);
    await page.getByRole("button", { name: "Sign out", exact: true }).click();
    await sees(page, "You are signed out");
    assert.doesNotMatch(
      JSON.stringify(await new Desk(page).replicas()),
      /Door/,
    );
  },

  async "the list quotes no record that calls for care"(site) {
    const text = `A quiet start. ${"And on. ".repeat(60)}${IN_DANGER}`;
    await signInWith(site, [{ ...PARTS[0], text }, PARTS[2]]);
    const { page, url } = await site.newDesk();
    await page.goto(`${url}/pieces`);
    await sees(page, "in 2 records.");
    assert.doesNotMatch(await page.textContent("main"), /quiet start/);
  },
});
