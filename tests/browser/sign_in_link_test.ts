import assert from "node:assert/strict";
import { createTestApp } from "../support/app.ts";
import { assertAccessible } from "../support/axe.ts";
import { chromiumTest, launchChromium } from "../support/chromium.ts";

chromiumTest(
  "in another browser a link signs in by its button, once",
  async () => {
    await using app = await createTestApp();
    app.serve();
    await app.client().post("/api/auth/request", {
      email: "writer@example.com",
    });
    await using browser = await launchChromium();
    const page = await browser.newPage();

    await page.goto(app.lastMail().url);
    await assertAccessible(page);
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.waitForURL("**/history");
    const me = await page.evaluate(async () => (await fetch("/api/me")).json());
    assert.equal(me.user.email, "writer@example.com");
    // The page sees only the cookie that it changes to sign out offline.
    assert.equal(
      await page.evaluate("document.cookie"),
      "firewriter_staying=this_browser",
    );

    await page.goto(app.lastMail().url);
    assert.equal(await page.textContent("h1"), "Already signed in");
    await assertAccessible(page);
    await page.context().clearCookies();
    await page.reload();
    assert.equal(await page.textContent("h1"), "This link no longer works");
    await assertAccessible(page);
    await page.getByRole("link", { name: "Get a new link" }).click();
    await page.waitForURL("**/account");
  },
);
