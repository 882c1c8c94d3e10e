/** A signed-in browser, and the times from an act to the frame that answers it. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { DAY_MS } from "@/lib/record/time.ts";
import { Diary } from "@/tests/browser/diary.ts";
import { sentRecord } from "@/tests/support/records.ts";
import { send } from "./sites.ts";

/** About one seeded record in fifty has the phrase, and none has the word. */
export const [RARE, ABSENT] = ['"water of"', "zymurgy"];

const LAST_MONTH = new Date(Date.now() - 31 * DAY_MS).toISOString().slice(0, 7);

/** Each page's address, and what shows once it is open. */
export const PAGES = {
  "History": ["/history", "main:has(.history-month button) .history-tile svg"],
  "A record": ["/history/r200", ".record .prose"],
  "A record's reflection": ["/history/r300", ".reading .question"],
  "A piece of 100,500 words": ["/pieces/novel", ".piece .prose"],
  "A review": [`/review/${LAST_MONTH}`, ".review-days"],
};

/** Runs in the page. `painted(test)` gives the time of the first frame that passes. */
function watchFrames(pages) {
  globalThis.painted = async (test) => {
    do await new Promise(requestAnimationFrame); while (!test());
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now();
  };
  const [, shown] = pages.find(([path]) => path === location.pathname) ?? [];
  globalThis.opened = shown &&
    painted(() =>
      document.querySelector(shown)?.checkVisibility({
        contentVisibilityAuto: true,
      })
    );
}

export class Reader extends Diary {
  /** `context` is a new profile. It comes back with the app cached, and no records. */
  static async signIn(context, url, call) {
    await context.addCookies(
      call.cookie.split("; ").map((cookie) => {
        const [name, value] = cookie.split("=");
        return { name, value, url };
      }).filter(({ value }) => value),
    );
    await context.addInitScript(watchFrames, Object.values(PAGES));
    context.setDefaultTimeout(300_000);
    const reader = Object.assign(new Reader(await context.newPage(), url), {
      call,
    });
    await reader.go("/manual");
    await reader.page.waitForFunction(() => navigator.serviceWorker.controller);
    return reader;
  }

  async timeOpening(path) {
    await this.go("/privacy");
    await this.page.goto(this.url + path, { waitUntil: "commit" });
    return this.page.evaluate("opened");
  }

  /** Until a match shows, or the page says that there is none. */
  async timeSearch(query) {
    await this.timeOpening("/history");
    await this.page.waitForLoadState("networkidle");
    const [ms, isFound] = await this.page.evaluate(async (query) => {
      const list = document.querySelector(".history-records");
      const input = list.querySelector("input");
      const start = performance.now();
      input.value = query;
      input.dispatchEvent(new Event("input"));
      const end = await painted(() =>
        list.querySelector("mark") || list.textContent.includes("No record")
      );
      return [end - start, !!list.querySelector("mark")];
    }, query);
    assert.equal(isFound, query === RARE, query);
    await this.go("/privacy");
    return ms;
  }

  /** A new browser's first sync. Its times include giving the passphrase. */
  async timeFirstSync(isEncrypted) {
    const devtools = await this.page.context().newCDPSession(this.page);
    const times = { peakMb: 0 };
    const start = performance.now();
    const filling = (async () => {
      await this.go("/history");
      if (isEncrypted) await this.unlock();
      times.newest = await this.page.evaluate("opened");
      await this.page.waitForFunction(() =>
        !document.querySelector("[data-incomplete]")
      );
      times.all = performance.now() - start;
      await this.settled();
      times.settled = performance.now() - start;
    })();
    while (!await Promise.race([filling.then(() => true), sleep(200)])) {
      const heap = await devtools.send("Runtime.getHeapUsage");
      const bytes = heap.usedSize + heap.embedderHeapUsedSize +
        heap.backingStorageSize;
      times.peakMb = Math.max(times.peakMb, bytes / 1e6);
    }
    return times;
  }

  /** From another browser's upload to its tile in an open history. */
  async timeNews() {
    await this.timeOpening("/history");
    // Just after a sync is the worst moment: the next is furthest away.
    await this.settled();
    const [id, start] = [crypto.randomUUID(), performance.now()];
    await send(this.call, "POST", "/api/session", sentRecord({ id }));
    await this.page.waitForFunction(
      (id) => document.querySelector(`[href$="${id}"]`),
      id,
    );
    return performance.now() - start;
  }
}
