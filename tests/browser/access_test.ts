/** The writing page and its results, for every kind of reader and screen. */
import assert from "node:assert/strict";
import { chromiumTest } from "../support/chromium.ts";
import { assertAccessible } from "../support/axe.ts";
import { openSite } from "../support/desk.ts";
import { JOURNAL } from "../support/journal.ts";

const HOSTILE = `</script><img src=x onerror="document.title='run'">`;

chromiumTest(
  "a screen reader hears the start, a warning and the end, and no clock",
  async () => {
    await using site = await openSite();
    const desk = await site.desk.openFrozen("/?t=120");
    const status = desk.page.getByRole("status");
    await desk.type("a");
    const heard = [];
    for (const seconds of [1, 30, 30, 50, 10]) {
      await desk.page.clock.fastForward(seconds * 1000);
      heard.push(await status.textContent());
    }
    assert.deepEqual([...new Set(heard)], [
      "The clock is running: 2 minutes.",
      "1 minute left.",
      "10 seconds left.",
      "Goal reached. Finish your thought.",
    ]);
    assert.equal(
      await desk.page.locator(":is([aria-live], [role]) .clock").count(),
      0,
    );
  },
);

chromiumTest(
  "with reduced motion a hole appears whole, and nothing moves",
  async () => {
    await using site = await openSite();
    const desk = await site.desk.openFrozen();
    const recoil = () =>
      desk.page.locator(".sheet").evaluate(({ style }) => style.transform);
    await desk.type("abc");
    await desk.shoot();
    assert.equal(await recoil(), "translateY(2px)");

    await desk.page.emulateMedia({ reducedMotion: "reduce" });
    await desk.shoot();
    assert.equal(await recoil(), "");
    const atOnce = await desk.damage(20);
    assert.deepEqual(await desk.damage(), atOnce);
  },
);

chromiumTest(
  "on a phone with its keyboard up, the caret and the clock stay in view",
  async () => {
    await using site = await openSite({
      context: {
        viewport: { width: 390, height: 844 },
        isMobile: true,
        reducedMotion: "reduce",
      },
    });
    const desk = await site.desk.open();
    await desk.page.setViewportSize({ width: 390, height: 420 });
    for (let line = 1; line <= 40; line += 4) {
      await desk.dictate("\nA line.".repeat(4));
    }
    await desk.page.waitForFunction(() => {
      const line =
        document.querySelector("textarea").getBoundingClientRect().bottom;
      const clock = document.querySelector(".clock").getBoundingClientRect();
      return Math.abs(line / innerHeight - 0.42) < 0.05 && clock.top > line &&
        clock.bottom <= innerHeight;
    });
    await desk.shoot();
    await desk.damage();
    assert.equal(
      await desk.page.evaluate(() => document.documentElement.scrollWidth),
      390,
    );
  },
);

chromiumTest("the results", async (t) => {
  await using site = await openSite({ context: { reducedMotion: "reduce" } });
  const { desk } = site;
  const { page } = desk;
  const text = `שלום עולם.\n${HOSTILE}\n${JOURNAL}`;

  await t.step("axe finds nothing before or during a run", async () => {
    await desk.open("/practice");
    await assertAccessible(page);
    await desk.open("/?t=oops");
    await assertAccessible(page);
    for (const sentence of text.split(/(?<=\. )/)) {
      await desk.dictate(sentence);
      await desk.skip(25_000);
    }
    await desk.type("x");
    await desk.shoot();
    await page.mouse.move(5, 5);
    await assertAccessible(page);
  });

  await t.step(
    "each paragraph has its own direction, on the page and after",
    async () => {
      const bidi = (selector) =>
        page.locator(selector).evaluate((node) =>
          getComputedStyle(node).unicodeBidi
        );
      assert.equal(await bidi("textarea"), "plaintext");
      await desk.skip(600_000);
      await desk.results();
      const [hebrew, english] = await page.locator(".record .prose").evaluate((
        node,
      ) =>
        [0, 11].map((offset) => {
          const range = new Range();
          range.setStart(node.firstChild, offset);
          range.setEnd(node.firstChild, offset + 1);
          const box = node.getBoundingClientRect();
          return (range.getBoundingClientRect().left - box.left) / box.width;
        })
      );
      assert.ok(hebrew > 0.9 && english < 0.1, `${hebrew}, ${english}`);
    },
  );

  await t.step("markup stays text", async () => {
    await page.getByLabel("Your observation").fill(HOSTILE);
    await desk.press("Enter");
    await page.getByText("Kept. You will see it").waitFor();
    assert.equal(await page.locator(".record .prose").textContent(), text);
    assert.equal(await page.locator("main img").count(), 0);
    await assertAccessible(page);
  });

  await t.step(
    "the pace line shows the sentence written then, by mouse or keys",
    async () => {
      const quote = page.locator(".pace q");
      await page.locator(".pace-plot").hover();
      const middle = await quote.textContent();
      assert.ok(middle.length > 10 && JOURNAL.includes(middle), middle);
      await page.getByLabel("Moment of the run").press("End");
      assert.match(await quote.textContent(), /^I will hang the door/);
    },
  );

  await t.step("the target downloads as a PNG", async () => {
    const downloading = page.waitForEvent("download");
    await page.getByRole("button", { name: "Save the target" }).click();
    const png = await Deno.readFile(await (await downloading).path());
    const header = new DataView(png.buffer);
    assert.deepEqual([0, 16, 20].map((at) => header.getUint32(at)), [
      0x89504e47,
      1200,
      1500,
    ]);
  });

  await t.step(
    "? lists the keys, but not from inside a text field",
    async () => {
      await page.getByLabel("Your observation").press("?");
      assert.equal(await page.locator("#keys[open]").count(), 0);
      await page.getByRole("button", { name: "Copy" }).press("?");
      await page.getByRole("dialog", { name: "Keys" }).waitFor();
      await assertAccessible(page);
    },
  );

  await t.step("a record can be deleted from its page", async () => {
    const [{ summary }] = await desk.kept();
    await page.goto(`${site.app.url}/history/${summary.id}`);
    await page.getByRole("main").getByRole("link", { name: "Sign in" })
      .waitFor();
    await page.getByRole("button", { name: "Delete" }).click();
    await page.getByRole("button", { name: "Delete for good" }).click();
    await page.waitForURL("**/history");
    assert.deepEqual(await desk.kept(), []);
    await page.goto(`${site.app.url}/no-such-page`);
    await assertAccessible(page);
  });
});

chromiumTest(
  "a guest's first record asks the browser for persistent storage",
  async () => {
    await using site = await openSite();
    await site.context.addInitScript(() => {
      navigator.storage.persist = () =>
        Promise.resolve(globalThis.wasAsked = true);
    });
    await site.desk.finish("Keep this.");
    assert.equal(await site.desk.page.evaluate("wasAsked"), true);
    await site.desk.page.getByRole("main").getByRole("link", {
      name: "Sign in",
    }).waitFor();
  },
);
