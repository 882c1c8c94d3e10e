import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { createTestApp } from "../support/app.ts";
import { chromiumTest, launchOptions } from "../support/chromium.ts";
import { Desk, openSite } from "../support/desk.ts";
import { eventually } from "../support/eventually.ts";

const isCached = (page) =>
  page.waitForFunction(() => navigator.serviceWorker.controller);

chromiumTest(
  "a run finished offline arrives once, after the browser is reopened",
  async () => {
    await using app = await createTestApp({ file: true });
    const url = app.serve();
    /** The same profile on disk each time, closed afterwards. */
    async function browse(visit) {
      const context = await chromium.launchPersistentContext(
        `${app.folder}/profile`,
        launchOptions,
      );
      try {
        await visit(new Desk(await context.newPage(), url));
      } finally {
        await context.close();
      }
    }

    await browse(async (desk) => {
      await desk.signIn(app);
      await isCached((await desk.open()).page);
      await app.stop();

      await desk.open("/?t=5");
      await desk.dictate("Written in a tunnel.");
      await desk.results();
      await desk.page.getByText("unsent").waitFor();
      await desk.page.goto(`${url}/history`);
      await desk.page.locator(`a[href^="/history/"]`).first().click();
      assert.equal(
        await desk.page.locator(".record .prose").textContent(),
        "Written in a tunnel.",
      );
      await desk.page.locator(".reading h2").waitFor();
      await desk.page.getByRole("link", { name: "Manual" }).click();
      await desk.page.getByRole("link", { name: "Reflections" }).click();
      await desk.page.getByRole("heading", { name: "Reflections" }).waitFor();
      for (
        const [path, words] of [
          ["/pieces", "You have none yet"],
          [
            `/pieces/${(await desk.kept())[0].summary.id}`,
            "Written in a tunnel.",
          ],
          ["/agents", "This page needs the network"],
        ]
      ) {
        await desk.page.goto(url + path);
        await desk.page.getByText(words).waitFor();
      }
      await desk.open("/practice");
      await desk.page.goto(`${url}/armory`);
      await desk.page.getByRole("slider").first().waitFor();
    });

    await app.start();
    await browse(async (desk) => {
      await desk.open();
      await eventually(
        async () => (await desk.kept())[0].status === "sent",
        "the record to be sent",
      );
      await desk.open();
    });
    const { sessions } = (await (await app.signIn()).get("/api/sessions")).body;
    assert.deepEqual(sessions.map(({ word_count }) => word_count), [4]);
  },
);

chromiumTest(
  "a new version waits, and the live run ends on the old one",
  async () => {
    await using site = await openSite({ context: { serviceWorkers: "allow" } });
    const desk = await site.desk.open();
    await isCached(desk.page);
    const cdp = await site.context.newCDPSession(desk.page);
    const { installabilityErrors } = await cdp.send(
      "Page.getInstallabilityErrors",
    );
    assert.deepEqual(
      installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"),
      [],
    );

    await desk.dictate("Six minutes in.");
    await desk.skip(360_000);
    // Another address is another worker to the browser, as a deploy's would be.
    await desk.page.evaluate(() =>
      navigator.serviceWorker.register("/sw.js?deployed")
    );
    await eventually(
      () =>
        desk.page.evaluate(async () =>
          (await navigator.serviceWorker.getRegistration()).waiting !== null
        ),
      "the new version to wait",
    );
    await site.app.stop();
    assert.equal((await desk.state()).phase, "live");
    await desk.skip(250_000);
    assert.equal(
      await desk.page.locator(".record .prose").textContent(),
      "Six minutes in.",
    );
  },
);

chromiumTest("the browser finds nothing against installing it", async () => {
  await using app = await createTestApp({ file: true });
  await using context = await chromium.launchPersistentContext(
    `${app.folder}/profile`,
    launchOptions,
  );
  const { page } = await new Desk(await context.newPage(), app.serve()).open();
  const devtools = await context.newCDPSession(page);
  const { errors, data } = await devtools.send("Page.getAppManifest");
  assert.deepEqual([errors, JSON.parse(data).display], [[], "standalone"]);
  assert.deepEqual(await devtools.send("Page.getInstallabilityErrors"), {
    installabilityErrors: [],
  });
});
