/** A writer at the page, in Chromium. */
import { createTestApp } from "./app.ts";
import { launchChromium } from "./chromium.ts";

/** Longer than the gap that joins two deletions into one shot. */
const BETWEEN_SHOTS_MS = 200;

/** Lets a test move the page's wall clock, as a sleeping laptop does. */
function installSkippableClock() {
  const realNow = Date.now;
  globalThis.skippedMs = 0;
  Date.now = () => realNow() + globalThis.skippedMs;
}

export class Desk {
  constructor(page, url) {
    this.page = page;
    this.url = url;
    this.textarea = page.locator("textarea");
  }

  async open(path = "/") {
    await this.page.goto(this.url + path);
    await this.reaches("armed");
    return this;
  }

  reaches(phase) {
    return this.page.waitForSelector(`[data-phase="${phase}"]`);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  /** Inserts text at once, as dictation does. */
  dictate(text) {
    return this.page.keyboard.insertText(text);
  }

  skip(ms) {
    return this.page.evaluate((ms) => globalThis.skippedMs += ms, ms);
  }

  /** One shot, well apart from the one before. */
  async shoot(key = "Backspace") {
    await this.page.waitForTimeout(BETWEEN_SHOTS_MS);
    await this.press(key);
  }

  /** The page's own count, once any erasure that waits for a refill has fired. */
  async state() {
    await this.page.waitForTimeout(60);
    return this.page.evaluate(async () => {
      await new Promise((resolve) => setTimeout(resolve));
      const { phase, shots, words } =
        document.querySelector("[data-phase]").dataset;
      const text = document.querySelector("textarea").value;
      return { phase, shots: Number(shots), words: Number(words), text };
    });
  }

  /** Writes a whole range run, and waits for its results. */
  async finish(text) {
    await this.open("/?t=60");
    await this.dictate(text);
    await this.skip(64_000);
    await this.results();
  }

  results() {
    return this.page.waitForSelector(".record");
  }

  /** Signs in through the link that the server logged. */
  async signIn(app, email = "writer@example.com") {
    await this.page.goto(`${this.url}/manual`);
    await this.page.evaluate((email) =>
      fetch("/api/auth/request", {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ email }),
      }), email);
    const line = app.logs.findLast((line) => line.includes("[dev] magic link"));
    await this.page.goto(line.match(/http\S+/)[0]);
  }

  /** The rows of the device's IndexedDB store. */
  kept() {
    return this.page.evaluate(async () => {
      const done = (request) =>
        new Promise((resolve) =>
          request.onsuccess = () => resolve(request.result)
        );
      if (
        !(await indexedDB.databases()).some(({ name }) => name === "firewriter")
      ) return [];
      const database = await done(indexedDB.open("firewriter"));
      const rows = await done(
        database.transaction("records").objectStore("records").getAll(),
      );
      database.close();
      return rows.map((row) => ({ ...row, packedText: [...row.packedText] }));
    });
  }
}

/** Use as `await using site = await openSite()`: the app and one browser. */
export async function openSite(
  { app: appOptions, launch, context: contextOptions } = {},
) {
  const app = await createTestApp(appOptions);
  const url = app.serve();
  const browser = await launchChromium(launch);
  const context = await browser.newContext({
    serviceWorkers: "block",
    ...contextOptions,
  });
  await context.addInitScript(installSkippableClock);
  const errors = [];
  context.on("weberror", (error) => errors.push(error.error()));

  async function newDesk() {
    const page = await context.newPage();
    page.on("dialog", (dialog) => dialog.accept());
    return new Desk(page, url);
  }
  return {
    app,
    context,
    newDesk,
    desk: await newDesk(),
    async [Symbol.asyncDispose]() {
      await browser.close();
      await app[Symbol.asyncDispose]();
      if (errors.length > 0) throw new AggregateError(errors, "A page threw");
    },
  };
}

/** Waits until `read` gives something truthy, and returns it. */
export async function eventually(read, what) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline;) {
    const value = await read();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Gave up waiting for ${what}`);
}
