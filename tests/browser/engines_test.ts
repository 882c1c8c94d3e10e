/** The main jobs, in the two engines that the other tests here do not use. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createTestApp } from "../support/app.ts";
import { eventually } from "../support/eventually.ts";
import { PASSPHRASE, readRecord, turnOn } from "../support/encryption.ts";
import { openBrowser } from "../support/engines/browser.ts";
import { DISPLAY_PROGRAMS } from "../support/engines/display.ts";
import { firefox } from "../support/engines/firefox.ts";
import { webkit } from "../support/engines/webkit.ts";
import { testNeeding } from "../support/programs.ts";

const DEJA_ETE =
  "d dead_acute e j dead_grave a space dead_acute e t dead_acute e";
const OLD_ENTRY = "Un été très naïf, à côté de la forêt.";

for (const engine of [webkit, firefox]) {
  const test = testNeeding({ ...DISPLAY_PROGRAMS, ...engine.programs });
  test(`a writer's day in ${engine.name}`, async (t) => {
    await using app = await createTestApp();
    await using browser = await openBrowser(engine, app.serve());
    // Each step builds on the last, so a failure ends the day.
    const step = async (name, fn) => assert.ok(await t.step(name, fn));

    async function begin() {
      await browser.open("/?t=600");
      await browser.find("[data-phase=armed]");
      await browser.click("textarea");
    }
    const written = (text) =>
      browser.until(
        (text) => document.querySelector("textarea").value === text,
        text,
      );
    const counts = () =>
      browser.evaluate(() => {
        const { words, shots } = document.querySelector(".range").dataset;
        return { words: +words, shots: +shots };
      });
    async function finish(text) {
      await written(text);
      await browser.evaluate(() => {
        // In Firefox this script has a Date of its own.
        const { Date } = document.defaultView;
        const { now } = Date;
        Date.now = () => now() + 700_000;
      });
      await browser.find(".record .prose", text);
    }

    await step("real dead keys fire no shot", async () => {
      await begin();
      await browser.press(...DEJA_ETE.split(" "));
      await written("déjà été");
      assert.deepEqual(await counts(), { words: 2, shots: 0 });
    });

    await step("a correction fires one, and leaves a hole", async () => {
      await browser.type(" ix");
      await browser.press("BackSpace");
      await browser.until(() => {
        const canvas = document.querySelector(".sheet canvas");
        return canvas.getContext("2d")
          .getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
      });
      await browser.type("ci, e.g. https://example.com/a");
      await written("déjà été ici, e.g. https://example.com/a");
      assert.deepEqual(await counts(), { words: 5, shots: 1 });
    });

    await step("keys come back from a control to the page", async () => {
      await browser.press("Tab", "space", "space", "2");
      await finish("déjà été ici, e.g. https://example.com/a  2");
    });

    await step("the results show", async () => {
      await browser.find(".record .target");
      await browser.find(".figures", "shot");
      await browser.find(".reading .question");
    });

    await step("signing in takes the record to the account", async () => {
      await browser.open("/account");
      await browser.click("input[type=email]");
      await browser.find("input[type=email]:focus");
      await browser.type("writer@example.com");
      await browser.press("Return");
      // The mail is out before the answer whose cookie lets its link sign in.
      await browser.find("#code");
      await browser.open(app.lastMail().url);
      await browser.open("/history");
      await browser.find("html[data-sync=settled]");
      await browser.click("main button", "Add");
      const client = await app.signIn();
      const { word_count, shots_fired } = await eventually(
        async () => (await client.get("/api/sessions")).body.sessions[0],
        "the upload",
      );
      assert.deepEqual([word_count, shots_fired], [6, 1]);
    });

    await step("history opens it", async () => {
      await browser.click(".history-tile", "déjà été");
      await browser.find(".record .prose", "déjà été ici");
    });

    await step("a diary is imported, encrypted and read", async () => {
      const client = await app.signIn();
      const key = await turnOn(client);
      await browser.open("/account");
      await browser.click("#passphrase");
      await browser.find("#passphrase:focus");
      await browser.type(PASSPHRASE);
      await browser.press("Return");
      await browser.find("p", "This browser has your key.");
      await browser.evaluate((bytes) => {
        const { DataTransfer, Event, File, Uint8Array } = document.defaultView;
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(
          new File([Uint8Array.from(bytes)], "2024-03-15.txt"),
        );
        document.querySelector(".drop")
          .dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
      }, [...Buffer.from(OLD_ENTRY, "latin1")]);
      await browser.find("button.quiet", "Cancel");
      const line = await browser.evaluate(() =>
        getComputedStyle(document.querySelector("button.quiet"))
          .textDecorationLine
      );
      assert.equal(line, "underline", "a quiet button passes for text");
      await browser.click("button", "Import to");
      await browser.find("p", "Imported 1 record.");
      await browser.find("html[data-sync=settled]");
      const { id } = (await client.get("/api/sessions")).body.sessions.at(-1);
      assert.equal((await readRecord(client, id, key)).text, OLD_ENTRY);
      await browser.open(`/history/${id}`);
      await browser.find(".record .prose", OLD_ENTRY);
    });

    await step("the armory's plots stand side by side", async () => {
      await browser.open("/armory");
      await browser.find(".armory-waveform[d]");
      const [scope, left, right] = await browser.evaluate(() =>
        [...document.querySelectorAll(".armory-scope, .armory-scope svg")]
          .map((element) => element.getBoundingClientRect().toJSON())
      );
      assert.ok(left.right <= right.left, "they overlap");
      assert.ok(right.right <= scope.right + 1, "they overflow");
      assert.ok(left.bottom <= scope.bottom + 1, "they hang over");
    });

    await step("offline, a run is written and kept", async () => {
      await browser.until(() => navigator.serviceWorker.controller !== null);
      await app.stop();
      await begin();
      await browser.type("no network");
      await finish("no network");
      await browser.open("/history");
      await browser.find(".history-tile", "no network");
    });
  });
}
