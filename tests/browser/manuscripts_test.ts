import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import { assertAccessible } from "@/tests/support/axe.ts";
import { stepsInBrowser } from "@/tests/support/desk.ts";
import { run } from "./history_support.ts";
import {
  assertFitsNarrowPhone,
  downloaded,
  press,
  sees,
  signInWith,
} from "./reading_support.ts";

const TODAY = new Date(Date.now() - 13 * 3_600_000).toISOString().slice(0, 10);
const RECORDS = [
  run("dock", "2026-01-01", "My father died on this dock.\nThen *she*"),
  run("more", TODAY, "found <b> there.", { piece_id: "dock" }),
  run("rain", TODAY, "It rained on the diary."),
];

stepsInBrowser("manuscripts", {
  async "a piece reads, copies and downloads, alone and in a book"(site) {
    const [client] = await signInWith(site, RECORDS);
    await client.put("/api/pieces/dock", { title: "Dock" });
    await client.put("/api/pieces/rain", { title: "Rain" });
    await site.context.grantPermissions(["clipboard-read", "clipboard-write"]);
    const desk = await site.newDesk();
    const { page, url } = desk;
    await page.goto(`${url}/pieces/dock`);
    await sees(page, "Then she found <b> there.");
    await press(page, "Copy");
    await sees(page, "Copied");
    const [plain, rich] = await page.evaluate(async () => {
      const [item] = await navigator.clipboard.read();
      return Promise.all(
        ["text/plain", "text/html"].map(async (type) =>
          (await item.getType(type)).text()
        ),
      );
    });
    assert.equal(
      plain,
      "My father died on this dock.\n\nThen *she* found <b> there.",
    );
    assert.match(rich, /<em>she<\/em> found &lt;b&gt;/);

    await page.getByLabel("Fiction").check();
    await press(page, "Download");
    await page.getByLabel("Author").fill("The Author");
    const word = await Deno.readFile((await downloaded(page, "Word")).path);
    assert.match(
      strFromU8(unzipSync(word)["word/document.xml"]),
      /by The Author/,
    );
    await desk.sync();
    assert.equal((await client.get("/api/pieces/dock")).body.is_fiction, true);

    await page.goto(`${url}/pieces`);
    await page.getByText("Make a book").click();
    for (const name of ["Dock", "Rain"]) {
      await page.getByRole("checkbox", { name }).check();
    }
    await press(page, "Move Rain up");
    await page.getByLabel("Title").fill("Both");
    await press(page, "Download");
    const book = await downloaded(page, "Markdown");
    assert.deepEqual(book.text.match(/^#.*/gm), [
      "# Both",
      "## Rain",
      "## Dock",
    ]);
    await assertAccessible(page);
    await assertFitsNarrowPhone(page);

    await page.goto(`${url}/history`);
    await press(page, "Download");
    const diary = await downloaded(page, "Markdown");
    assert.match(
      diary.text,
      /^# Diary, .*\n\n## \w+day.*\n\nIt rained on the diary\.\n$/,
    );
  },

  async "a run starts from a question, a prompt or the day's goal"(site) {
    const [client] = await signInWith(site, RECORDS.slice(0, 1));
    await client.put("/api/pieces/dock", { is_fiction: true });
    const desk = await site.newDesk();
    const { page, url } = desk;
    await page.goto(`${url}/account`);
    await desk.settled();
    await page.getByLabel("A day’s goal").fill("1,200");
    await page.keyboard.press("Enter");
    await desk.sync();
    assert.equal((await client.get("/api/me")).body.daily_goal_words, 1200);

    await page.goto(`${url}/history/dock`);
    await sees(page, "This piece is fiction");
    const question = await page.textContent(".question");
    await press(page, "Write from this question");
    await page.locator(".prompt", { hasText: question }).waitFor();
    assert.equal(page.url(), `${url}/?prompt=&piece=dock`);

    await page.goto(`${url}/?prompt=<b>Begin`);
    await press(page, "1,200 words left today");
    await page.waitForURL(/w=1200/);
    assert.equal(await page.textContent(".prompt"), "<b>Begin");
    await press(page, "Give me a prompt");
    await page.locator(".prompt", { hasNotText: "Begin" }).waitFor();
  },
});
