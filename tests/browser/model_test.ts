import assert from "node:assert/strict";
import { parseSettings } from "@/lib/server/settings.ts";
import { chromiumTest } from "../support/chromium.ts";
import { openSite } from "../support/desk.ts";
import { READING, StandInModel } from "../support/model.ts";

chromiumTest("a run goes to the model only when its writer asks", async () => {
  await using model = new StandInModel();
  await using site = await openSite({ app: { env: model.env } });
  const { app, desk, desk: { page } } = site;
  await desk.signIn(app);
  await page.getByText("A clean sheet").waitFor();
  await desk.finish("The spare key is under the pot.");
  await page.getByText("This sends the text of this run").waitFor();
  assert.deepEqual(model.calls, []);

  await page.evaluate(() => {
    const { timeout } = AbortSignal;
    globalThis.waits = [];
    AbortSignal.timeout = (
      ms,
    ) => (waits.push(ms), timeout.call(AbortSignal, ms));
  });
  await page.getByRole("button", { name: "Ask the model" }).click();
  await page.getByRole("heading", { name: READING.title }).waitFor();
  assert.match(model.calls[0].body.messages[1].content, /under the pot/);
  // The browser outwaits the longest timeout that an owner can set.
  const longestMs = await page.evaluate(() => Math.max(...waits));
  const MODEL_TIMEOUT_SECONDS = `${longestMs / 1000}`;
  assert.throws(() => parseSettings({ MODEL_TIMEOUT_SECONDS }), /at most/);
  const [{ summary }] = await desk.kept();
  await page.goto(`${app.url}/history/${summary.id}`);
  await page.locator("strong", { hasText: "the spare key" }).waitFor();
  assert.equal(model.calls.length, 1);
});
