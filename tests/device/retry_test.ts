/** How long the outbox waits before it tries again. */
import assert from "node:assert/strict";
import { stepsInTabs } from "./tabs.ts";

/** Keeps the outbox's timer from running, so that a test can read and end it. */
function holdTimer() {
  const setRealTimeout = setTimeout;
  globalThis.setTimeout = (end, ms) => {
    if (ms < 5000) return setRealTimeout(end, ms);
    globalThis.timer = { end, seconds: ms / 1000 };
  };
}

/** Does `action` in the tab, and returns the seconds that it then waits. */
async function waitAfter(tab, action) {
  await tab.evaluate(action);
  await tab.waitForFunction(() => globalThis.timer);
  return tab.evaluate(() => {
    const { end, seconds } = timer;
    globalThis.endWait = end;
    delete globalThis.timer;
    return seconds;
  });
}

async function signOutUnheard({ context, tab, signIn }) {
  const client = await signIn();
  await context.route("**/api/**", (route) => route.abort());
  await tab.evaluate(holdTimer);
  await tab.evaluate(() => device.signOut(device.account.value));
  return client;
}

stepsInTabs("the wait for another try", {
  async "doubles each time that it runs out, up to five minutes"(site) {
    await signOutUnheard(site);
    const waits = [await waitAfter(site.tab, () => device.sync())];
    while (waits.length < 8) {
      waits.push(await waitAfter(site.tab, () => endWait()));
    }
    assert.deepEqual(waits, [5, 10, 20, 40, 80, 160, 300, 300]);
  },

  async "does not grow with what the writer does meanwhile"(site) {
    await signOutUnheard(site);
    const syncFourTimes = () => Promise.all([1, 2, 3, 4].map(device.sync));
    assert.equal(await waitAfter(site.tab, syncFourTimes), 5);
    assert.equal(await waitAfter(site.tab, () => device.sync()), 5);
  },

  async "is short again when the network is announced before it works"(site) {
    const { context, tab } = site;
    const client = await signOutUnheard(site);
    await waitAfter(tab, () => device.startSync());
    await waitAfter(tab, () => endWait());
    assert.equal(await waitAfter(tab, () => endWait()), 20);
    const announce = () => dispatchEvent(new Event("online"));
    assert.equal(await waitAfter(tab, announce), 5);

    await context.unrouteAll({ behavior: "wait" });
    assert.equal((await client.get("/api/sessions")).status, 200);
    await tab.evaluate(() => endWait());
    assert.equal((await client.get("/api/sessions")).status, 401);
  },
});
