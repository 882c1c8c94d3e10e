/** Nothing unsent is lost, and no page shows what is stale or another's. */
import assert from "node:assert/strict";
import { addDays } from "@/lib/record/days.ts";
import { assertAccessible } from "../support/axe.ts";
import { stepsInBrowser } from "../support/desk.ts";
import { eventually } from "../support/eventually.ts";
import { storeRecords } from "../support/records.ts";
import { keep, run, shareLogin } from "./history_support.ts";

const see = (page, text) => page.getByText(text).first().waitFor();
const press = (page, name) =>
  page.getByRole("button", { name, exact: true }).click();
const hang = () => {};
const days = (count, fields = () => ({})) =>
  Array.from(
    { length: count },
    (_, i) => run(`r${i}`, addDays("2026-03-01", -i), `secret ${i}`, fields(i)),
  );
const arrives = (client, name) =>
  eventually(
    async () => (await client.get("/api/weapon")).body.name === name,
    `${name} to arrive`,
  );

async function signIn({ app, context, email }, address = email) {
  const client = await app.signIn(address);
  await shareLogin(context, client);
  return client;
}

/** A new tab that has heard from the server who is signed in. */
async function open({ app, newDesk }, path) {
  const desk = await newDesk();
  await desk.page.goto(app.url + path);
  await desk.settled();
  return desk;
}

async function saveWeapon(page, name, reply) {
  await page.getByLabel("Name").fill(name);
  await press(page, "Save");
  await see(page, reply);
}

async function finish(desk, text) {
  await desk.reaches("armed");
  await desk.dictate(text);
  await desk.skip(91_000);
  await desk.results();
}

stepsInBrowser("unsent and stale", {
  async "a weapon saved offline goes when the network returns"(site) {
    const client = await signIn(site);
    const { page } = await open(site, "/armory");
    await site.context.setOffline(true);
    await saveWeapon(page, "Offline", "until the server can take it");
    await site.context.setOffline(false);
    await see(page, "It is kept in your account.");
    await arrives(client, "Offline");
  },

  async "a weapon outlasts a request that hangs, and an ended login"(site) {
    const client = await signIn(site);
    const { page } = await open(site, "/armory");
    await page.route("**/api/weapon", hang);
    await saveWeapon(page, "Hung", "until the server can take it");
    await client.post("/api/auth/logout-all");
    await page.reload();
    await saveWeapon(page, "Lapsed", `until ${site.email} signs in again`);
    await page.close();
    const again = await signIn(site);
    await open(site, "/account");
    await arrives(again, "Lapsed");
    const { weapons } = (await again.get("/api/weapons")).body;
    assert.deepEqual(weapons.map(({ name }) => name), ["Lapsed", "Hung"]);
  },

  async "open tabs follow the weapon, and share the cadence"(site) {
    const desk = await open(site, "/?t=60");
    const [{ page }, other] = [
      await open(site, "/armory"),
      await open(site, "/armory"),
    ];
    await page.getByText("Cadence").click();
    await page.getByLabel("Pattern").fill("xoxo");
    await other.page.getByText("Cadence").click();
    await other.page.getByLabel("Beatbox").check();
    await page.locator("label:has(:checked)", { hasText: "Beatbox" }).waitFor();
    await page.reload();
    await page.getByText("Cadence").click();
    await page.locator("label:has(:checked)", { hasText: "Beatbox" }).waitFor();
    assert.equal(await page.getByLabel("Pattern").inputValue(), "xoxo");

    await saveWeapon(page, "Newer", "is in hand");
    await see(desk.page, "Newer");
    await finish(desk, "With the new one.");
    assert.equal((await desk.kept())[0].summary.weapon_name, "Newer");
  },

  async "a sign-out clears every tab at once, on a slow network too"(site) {
    await storeRecords(await signIn(site), days(1));
    const results = await open(site, "/?t=60");
    await finish(results, "A secret just written.");
    await eventually(
      async () => (await results.kept())[0].status === "sent",
      "the record to be sent",
    );
    const draft = await open(site, "/");
    await draft.dictate("A secret draft");
    const record = await open(site, "/history");
    await record.page.getByRole("searchbox").fill("secret");
    await see(record.page, "Found in 2 records");
    await record.page.locator(".history-tile[href$='/r0']").click();
    await see(record.page, "secret 0");
    const { page } = await open(site, "/account");

    let isSlow = true;
    await site.context.route(
      "**/api/**",
      (route) => isSlow || route.continue(),
    );
    await press(page, "Sign out");
    await see(page, "You are signed out.");
    for (const { page } of [results, draft, record]) {
      await page.waitForFunction(() =>
        !/secret/.test(
          document.body.textContent + document.querySelector("textarea")?.value,
        )
      );
    }

    // The next person's first page tells the server, as the others could not.
    isSlow = false;
    await open(site, "/account");
    const next = await signIn(site, "next@example.com");
    await storeRecords(next, [run("theirs", "2026-03-01", "Another's words")]);
    await record.page.goBack();
    await see(record.page, "1 record on 1 day");
    assert.equal(await record.page.getByRole("searchbox").inputValue(), "");
    await record.page.waitForFunction(() => !history.state.view.query);
  },

  async "signing out works offline, and the server is told later"(site) {
    const client = await signIn(site);
    const { user } = (await client.get("/api/me")).body;
    const desk = await open(site, "/account");
    const { page } = desk;
    await see(page, site.email);
    await site.context.setOffline(true);
    await keep(page, days(1), user);
    await press(page, "Sign out");
    await see(page, "1 record could not be sent");
    await assertAccessible(page);
    await press(page, "Keep and sign out");
    await see(page, "will be told later");
    assert.equal((await client.get("/api/sessions")).status, 200);
    await site.context.setOffline(false);
    await eventually(
      async () => (await client.get("/api/sessions")).status === 401,
      "the login to end",
    );
    const [{ authorId, status }] = await desk.kept();
    assert.deepEqual([authorId, status], [user.id, "unsent"]);
  },

  async "a login that ends elsewhere leaves the run its writer's"(site) {
    const client = await signIn(site);
    const desk = await open(site, "/?t=60");
    await client.post("/api/auth/logout-all");
    await desk.page.reload();
    await see(desk.page, `held for ${site.email}`);
    await finish(desk, "A secret all the same.");
    await see(desk.page, "Held on this device");

    const { page } = await open(site, "/history");
    await see(page, `held for ${site.email}`);
    assert.doesNotMatch(await page.textContent("main"), /secret/);
    const again = await signIn(site);
    await page.reload();
    await eventually(
      async () => (await again.get("/api/sessions")).body.sessions.length,
      "the record to arrive",
    );

    // Once the record is safe, the next ending takes it off the results too.
    await see(desk.page, "Kept in your");
    await again.post("/api/auth/logout-all");
    await page.reload();
    await desk.reaches("armed");
    assert.doesNotMatch(await desk.page.textContent("main"), /secret/);
  },

  async "the newest observation shows, and stays, however it was left"(site) {
    const client = await signIn(site);
    const records = days(3, (i) => ({ observation: `Noted ${i} days ago` }));
    await storeRecords(client, records);
    const desk = await open(site, "/practice");
    const { page } = desk;
    const shown = async (text) => {
      await see(page, text);
      // Whatever was still being read or sent has come in after one more sync.
      await desk.sync();
      assert.ok(await page.getByText(text).isVisible());
    };
    await page.reload();
    await shown("Noted 0 days ago");

    const ways = {
      "Kept by the button": async () => {
        await press(page, "Keep it");
        await press(page, "Go again");
      },
      "Only typed": () => desk.press("Control+Enter"),
    };
    for (const [line, leave] of Object.entries(ways)) {
      await desk.reaches("armed");
      await desk.dictate("Some words");
      for (let i = 0; i < 2; i++) {
        await desk.skip(3000);
        await desk.dictate(" more");
      }
      await desk.skip(60_000);
      await desk.results();
      await page.getByLabel("Your observation").fill(line);
      await leave();
      await desk.reaches("armed");
      await shown(line);
      await eventually(
        async () =>
          (await client.get("/api/me")).body.last_observation === line,
        "the observation to arrive",
      );
    }
  },

  async "a second browser learns of what is deleted far back"(
    site,
  ) {
    const client = await signIn(site);
    const records = days(40);
    await storeRecords(client, records);
    const desk = await open(site, "/account");
    const { page } = desk;
    await see(page, site.email);
    await client.delete("/api/sessions/r30");
    await page.goto(`${site.app.url}/history`);
    await see(page, "39 records on 39 days");
    await site.context.route("**/api/**", (route) => route.abort());
    await page.goto(`${site.app.url}/history/r30`);
    await see(page, "The record is not on this device");
    const ids = (await desk.kept()).map(({ summary }) => summary.id);
    assert.deepEqual([ids.length, ids.includes("r30")], [39, false]);
  },
}, { PRACTICE_TARGET_SECONDS: "5" });
