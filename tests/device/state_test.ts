import assert from "node:assert/strict";
import { stepsInTabs } from "./tabs.ts";

const who = (tab) =>
  tab.evaluate(() =>
    [device.account, device.author].map(({ value }) => value && value.email)
  );

stepsInTabs("the state", {
  async "follows other tabs, and merges their changes"(
    { tab, newTab, signIn, email },
  ) {
    const other = await newTab();
    assert.deepEqual(await who(other), [undefined, undefined]);
    await signIn();
    await other.waitForFunction(() => device.account.value);
    assert.deepEqual(await who(other), [email, email]);

    await tab.evaluate(() => {
      device.prefer({ theme: "night" });
      return device.prefer({ muted: true });
    });
    await other.waitForFunction(() => device.preferences.value.muted);
    await other.evaluate(() => device.prefer({ dayEndsAt: 3 }));
    await tab.waitForFunction(() => device.preferences.value.dayEndsAt === 3);
    const { theme, muted } = await tab.evaluate(() => device.preferences.value);
    assert.deepEqual([theme, muted], ["night", true]);
    assert.equal(await other.getAttribute("html", "data-theme"), "night");
  },

  async "holds for the page where storage is full or damaged"({ tab }) {
    const outcome = await tab.evaluate(async () => {
      localStorage.setItem("firewriter:cadence", "R{");
      Storage.prototype.setItem = () => {
        throw new DOMException("Full", "QuotaExceededError");
      };
      const isStored = await device.prefer({ theme: "night" });
      await device.prefer({ muted: true });
      const { theme, muted } = await device.preferences.load();
      return [isStored, theme, muted, (await device.cadence.load()).isOn];
    });
    assert.deepEqual(outcome, [false, "night", true, false]);
  },

  async "leaves the records' database open to a tab of 1.0.0"({ tab, signIn }) {
    await signIn();
    await tab.evaluate(() => device.saveWeapon({ name: "New", shot: {} }));
    const databases = await tab.evaluate(() => indexedDB.databases());
    assert.equal(
      databases.find(({ name }) => name === "firewriter").version,
      1,
    );
  },

  async "tells a lapsed login from a sign-out"({ tab, signIn, email }) {
    await (await signIn()).post("/api/auth/logout-all");
    await tab.evaluate(() => device.sync());
    assert.deepEqual(await who(tab), [null, email]);
    await signIn();
    await tab.evaluate(() => device.signOut(device.account.value));
    await tab.evaluate(() => device.sync());
    assert.deepEqual(await who(tab), [null, null]);
  },

  async "an untold sign-out ends the login at any request"(
    { app, tab, signIn, email },
  ) {
    await signIn();
    const phone = await app.signIn(email);
    await tab.evaluate(() =>
      device.signOut(device.account.value, { everywhere: true })
    );
    assert.equal((await phone.get("/api/sessions")).status, 200);
    assert.equal((await tab.goto(`${app.url}/api/sessions`)).status(), 401);
    assert.equal((await phone.get("/api/sessions")).status, 401);
  },

  async "an untold sign-out holds when the browser drops all that pages stored"(
    { app, context, tab, email },
  ) {
    await tab.evaluate((email) => device.askForCode(email), email);
    await tab.evaluate((code) => device.signIn(code), app.lastMail().code);
    const [login] = (await context.cookies()).filter(({ name }) =>
      name === "firewriter_login"
    );
    const program = app.client();
    program.cookies.set(login.name, login.value);
    assert.equal((await program.get("/api/sessions")).status, 200);
    await tab.evaluate(async () => {
      await device.signOut(device.account.value);
      localStorage.clear();
    });
    await context.clearCookies({ name: "firewriter_leaving" });
    assert.equal((await tab.goto(`${app.url}/api/sessions`)).status(), 401);
    assert.equal((await program.get("/api/sessions")).status, 401);
  },

  async "what a cut-short sign-out left does not reach the next writer"(
    { tab, signIn },
  ) {
    await tab.evaluate(() =>
      localStorage.setItem("firewriter-account:pieces", 'R{"title":"Mine"}')
    );
    await signIn();
    const stored = await tab.evaluate(() => JSON.stringify(localStorage));
    assert.doesNotMatch(stored, /Mine/);
  },

  async "an untold sign-out does not end the next sign-in"(
    { app, tab, newTab, signIn, email },
  ) {
    await signIn();
    await tab.evaluate(async (email) => {
      await device.signOut(device.account.value);
      await device.askForCode(email);
    }, email);
    await tab.goto(app.lastMail().url);
    const next = await newTab();
    await next.evaluate(() => device.sync());
    assert.deepEqual(await who(next), [email, email]);
  },

  async "a sign-out that hangs in one tab does not end the next sign-in"(
    { app, tab, newTab, signIn },
  ) {
    await signIn();
    const held = Promise.withResolvers();
    await tab.route("**/api/auth/logout", held.resolve);
    await tab.evaluate(() => device.signOut(device.account.value));
    const synced = tab.evaluate(() => device.sync());
    const slow = await held.promise;

    const email = "next@example.com";
    const next = await newTab();
    await next.evaluate((email) => device.askForCode(email), email);
    await next.evaluate((code) => device.signIn(code), app.lastMail().code);
    await tab.waitForFunction(() => device.account.value);
    await slow.continue();
    await synced;
    await next.evaluate(() => device.sync());
    assert.deepEqual(await who(next), [email, email]);
  },
});
