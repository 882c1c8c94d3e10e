import assert from "node:assert/strict";
import { registerAgent } from "@/tests/support/agent.ts";
import { assertAccessible } from "@/tests/support/axe.ts";
import { chromiumTest } from "@/tests/support/chromium.ts";
import { openSite } from "@/tests/support/desk.ts";

const OWNER_EMAIL = "owner@example.com";
const HOSTILE = "</script><img src=x onerror=alert(1)>";

function overflow(page) {
  return page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
}

chromiumTest("/ops and /manual on a phone", async (t) => {
  await using site = await openSite({
    app: { env: { OWNER_EMAIL } },
    context: { viewport: { width: 390, height: 844 } },
  });
  const { app, desk } = site;
  const { page, url } = desk;
  await desk.signIn(app, OWNER_EMAIL);

  await t.step("Live refreshes itself, and feedback stays text", async () => {
    const firstRefresh = page.waitForResponse("**/api/ops/live");
    await page.goto(`${url}/account`);
    await page.getByRole("link", { name: "see how it is doing" }).click();
    await firstRefresh;
    await app.client().post("/api/feedback", { content: HOSTILE });
    await page.getByText(HOSTILE).waitFor();
    assert.equal(await overflow(page), false);
    await assertAccessible(page);
  });

  await t.step("every note of feedback can be read", async () => {
    for (let i = 1; i < 24; i++) {
      await app.client(`192.0.2.${i}`).post("/api/feedback", {
        content: `Note ${i}`,
      });
    }
    const isHydrated = page.waitForResponse("**/api/ops/live");
    await page.reload();
    const notes = page.locator(".ops-feed p");
    assert.equal(await notes.count(), 20);
    await isHydrated;
    const more = page.getByRole("button", { name: "Show older notes" });
    await more.click();
    await more.waitFor({ state: "detached" });
    assert.equal(new Set(await notes.allTextContents()).size, 24);
  });

  await t.step(
    "Space finds an agent, and erases it once asked twice",
    async () => {
      const agent = await registerAgent(app, HOSTILE);
      await registerAgent(app, "Quill");
      await page.getByRole("link", { name: "Space" }).click();
      await page.getByText("Quill").waitFor();
      assert.equal(await overflow(page), false);
      await assertAccessible(page);
      await page.getByRole("searchbox").fill("img");
      await page.keyboard.press("Enter");
      await page.getByText("Quill").waitFor({ state: "detached" });
      const erase = page.getByRole("button", { name: `Erase ${HOSTILE}` });
      await erase.click();
      await page.getByRole("button", { name: "Keep it" }).click();
      await agent.ok("agent/runs");
      await erase.click();
      await page.getByRole("button", { name: "Erase for good" }).click();
      await erase.waitFor({ state: "detached" });
      assert.equal((await agent.send("GET", "agent/runs")).status, 401);
    },
  );

  await t.step("Code finds a file and shows it whole", async () => {
    await page.getByRole("link", { name: "Code" }).click();
    await page.getByLabel("Find a file").fill("[name]");
    await page.getByRole("link", { name: "manual/[name].tsx" }).click();
    assert.equal(
      await page.locator(".ops-file code").textContent(),
      Deno.readTextFileSync("routes/manual/[name].tsx"),
    );
    for (
      const part of [
        page.getByLabel("Find a file"),
        page.locator(".ops-file h2"),
      ]
    ) {
      const { y } = await part.boundingBox();
      assert(y >= 0 && y < page.viewportSize().height / 2, `it is at ${y}`);
    }
    assert.equal(await overflow(page), false);
    await assertAccessible(page);
  });

  await t.step("the manual's tables and code fit the screen", async () => {
    await page.goto(`${url}/manual/running`);
    await page.getByRole("main").getByRole("link", { name: "Settings" })
      .click();
    await page.getByRole("heading", { name: "Permissions" }).waitFor();
    assert.equal(await overflow(page), false);
    await assertAccessible(page);
  });
});
