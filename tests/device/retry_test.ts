/** How long a page waits before it asks the server again. */
import assert from "node:assert/strict";
import { stepsInTabs } from "./tabs.ts";

/** Keeps the page's timer from running, so that a test can read and end it. */
function holdTimer() {
  const setRealTimeout = setTimeout;
  globalThis.setTimeout = (end, ms) => {
    if (ms < 3000) return setRealTimeout(end, ms);
    globalThis.timer = { end, seconds: ms / 1000 };
  };
}

/** Does `action` in the tab, and returns the seconds that it then waits. */
async function waitAfter({ page }, action) {
  await page.evaluate(action);
  await page.waitForFunction(() => globalThis.timer);
  return page.evaluate(() => {
    const { end, seconds } = timer;
    globalThis.endWait = end;
    delete globalThis.timer;
    return seconds;
  });
}

async function signOutUnheard({ context, tab, email }) {
  const client = await tab.signIn(email);
  await context.route("**/api/**", (route) => route.abort());
  await tab.page.evaluate(holdTimer);
  await tab.signOut();
  return client;
}

stepsInTabs("the wait for another try", {
  async "doubles each time that it runs out, up to five minutes"(site) {
    await signOutUnheard(site);
    const waits = [await waitAfter(site.tab, () => device.startDevice())];
    while (waits.length < 9) {
      waits.push(await waitAfter(site.tab, () => endWait()));
    }
    assert.deepEqual(waits, [3, 6, 12, 24, 48, 96, 192, 300, 300]);
  },

  async "is short again when the network is announced before it works"(site) {
    const { context, tab } = site;
    const client = await signOutUnheard(site);
    await waitAfter(tab, () => device.startDevice());
    await waitAfter(tab, () => endWait());
    assert.equal(await waitAfter(tab, () => endWait()), 12);
    assert.equal(
      await waitAfter(tab, () => dispatchEvent(new Event("online"))),
      3,
    );

    await context.unrouteAll({ behavior: "wait" });
    assert.equal((await client.get("/api/sessions")).status, 200);
    await tab.page.evaluate(() => endWait());
    assert.equal((await client.get("/api/sessions")).status, 401);
  },

  async "is what the server asks for"({ context, tab, email }) {
    await tab.signIn(email);
    const headers = { "retry-after": "90" };
    await context.route(
      "**/api/**",
      (route) => route.fulfill({ status: 429, headers }),
    );
    await tab.page.evaluate(holdTimer);
    assert.equal(await waitAfter(tab, () => device.startDevice()), 90);
  },
});
