import assert from "node:assert/strict";
import { run } from "@/tests/browser/history_support.ts";
import { loseAnswers } from "@/tests/support/desk.ts";
import { storeRecords } from "@/tests/support/records.ts";
import { stepsInTabs } from "./tabs.ts";

const RECORD = run("one", "2026-03-01", "A line of my own.");

const sync = (tab) => tab.evaluate(() => device.sync());
const save = (tab, name) =>
  tab.evaluate((name) => device.saveWeapon({ name, shot: {} }), name);
const write = (tab, ...records) =>
  tab.evaluate((all) => device.addLocal(all, device.author.value), records);
const stateOf = (tab, id) =>
  tab.evaluate(async (id) => {
    const local = await device.getLocal(id);
    return local && [local.status, local.refusal];
  }, id);
const weaponsOf = async (client) =>
  (await client.get("/api/weapons")).body.weapons.map(({ name }) => name);
const idsOf = async (client) =>
  (await client.get("/api/sessions")).body.sessions.map(({ id }) => id);

stepsInTabs("the outbox", {
  async "sends once and in order, though answers are lost and tabs race"(
    { context, tab, newTab, signIn },
  ) {
    const client = await signIn();
    await loseAnswers(context, "**/api/{weapon,session}");
    await write(tab, RECORD);
    await save(tab, "First");
    await save(tab, "Second");
    await sync(tab);
    await client.put("/api/weapon", { name: "Elsewhere", shot: {} });
    await context.unrouteAll({ behavior: "wait" });
    await Promise.all([tab, await newTab()].map(sync));
    assert.deepEqual(await weaponsOf(client), ["Second", "Elsewhere", "First"]);
    assert.deepEqual(await idsOf(client), ["one"]);
    assert.deepEqual(await tab.evaluate(() => device.listChanges()), []);
  },

  async "holds an account's work through another's sign-in"(
    { context, tab, signIn },
  ) {
    const first = await signIn();
    await context.setOffline(true);
    await write(tab, RECORD);
    await save(tab, "Mine");
    await sync(tab);
    await context.setOffline(false);
    const second = await signIn("next@example.com");
    assert.deepEqual([await weaponsOf(second), await idsOf(second)], [[], []]);
    assert.deepEqual(await tab.evaluate(() => device.weapons.value), []);
    await signIn();
    assert.deepEqual(await weaponsOf(first), ["Mine"]);
    assert.deepEqual(await idsOf(first), ["one"]);
  },

  async "keeps a record that finds no room, with why, and tries again"(
    { app, tab, signIn },
  ) {
    const client = await signIn();
    const { store } = app.services.kv;
    const { isNearlyFull } = store;
    store.isNearlyFull = () => true;
    try {
      // One goes by itself, and two go as a batch.
      for (const id of ["one", "two"]) {
        await write(tab, { ...RECORD, id });
        await sync(tab);
        const [status, reason] = await stateOf(tab, id);
        assert.equal(status, "unsent");
        assert.match(reason, /disk|full/i);
      }
    } finally {
      store.isNearlyFull = isNearlyFull;
    }
    await sync(tab);
    assert.deepEqual(await stateOf(tab, "one"), ["sent", undefined]);
    assert.deepEqual(await idsOf(client), ["two", "one"]);
  },

  async "a record deleted offline stays deleted, though it had arrived"(
    { context, tab, signIn },
  ) {
    const client = await signIn();
    await loseAnswers(context, "**/api/session");
    await write(tab, RECORD);
    await sync(tab);
    assert.deepEqual(await idsOf(client), ["one"]);
    await context.setOffline(true);
    await tab.evaluate(() => device.deleteRecord("one", device.account.value));
    await context.setOffline(false);
    await sync(tab);
    assert.deepEqual(await idsOf(client), []);
    assert.equal(await stateOf(tab, "one"), undefined);
  },

  async "stores an observation first, though its record was not here"(
    { context, tab, signIn },
  ) {
    const client = await signIn();
    await storeRecords(client, [RECORD]);
    await context.setOffline(true);
    await tab.evaluate((one) => device.saveObservation(one, "Slower."), RECORD);
    await context.setOffline(false);
    await sync(tab);
    const { body } = await client.get("/api/sessions/one");
    assert.equal(body.observation, "Slower.");
  },

  async "deleting at a sign-out also takes a run that another tab seals late"(
    { tab, newTab, signIn },
  ) {
    await signIn();
    const writing = await newTab();
    await writing.evaluate((record) => {
      globalThis.run = new device.Autosave(record.id, device.account.value);
      return run.refresh(() => record);
    }, RECORD);
    await tab.evaluate(() =>
      device.signOut(device.account.value, { discardUnsent: true })
    );
    await writing.evaluate(async (record) => {
      await run.seal(record);
      await device.afterRun(record.id, () => {});
    }, RECORD);
    assert.equal(await stateOf(tab, "one"), undefined);
  },

  async "a refused weapon stays, and holds up no other"(
    { context, tab, signIn },
  ) {
    const client = await signIn();
    const json = { error: "No.", code: "invalid_request" };
    await context.route(
      "**/api/weapon",
      (route) =>
        route.request().postData()?.includes("Odd")
          ? route.fulfill({ status: 400, json })
          : route.continue(),
    );
    await save(tab, "Odd");
    await save(tab, "Plain");
    await sync(tab);
    assert.deepEqual(await weaponsOf(client), ["Plain"]);
    const [left] = await tab.evaluate(() => device.unsent.value.weapons);
    assert.deepEqual([left.weapon.name, left.refusal], ["Odd", "No."]);
    assert.equal(await tab.evaluate(() => device.weapon.value.name), "Plain");
  },

  async "a guest's weapons join the account with their records"(
    { tab, signIn },
  ) {
    await sync(tab);
    await write(tab, RECORD);
    await save(tab, "Older");
    await save(tab, "Newer");
    const client = await signIn();
    assert.deepEqual(await weaponsOf(client), []);
    await tab.evaluate(() => device.claimGuestWork(device.account.value));
    assert.deepEqual(await weaponsOf(client), ["Newer", "Older"]);
    assert.deepEqual(await idsOf(client), ["one"]);
    await tab.evaluate(() => device.signOut(device.account.value));
    assert.deepEqual(await tab.evaluate(() => device.weapons.value), []);
  },

  async "takes over the weapons that 1.0.0 left unsent, even at a sign-out"(
    { tab, signIn },
  ) {
    const client = await signIn();
    await tab.evaluate(() => {
      const weapons = [{ name: "Of old", shot: {} }];
      const rack = JSON.stringify({ version: 1, weapons, unsent: weapons });
      localStorage.setItem("firewriter-account:weapons", `R${rack}`);
      return device.signOut(device.account.value);
    });
    await sync(tab);
    const again = await signIn();
    assert.deepEqual(await weaponsOf(again), ["Of old"]);
    assert.equal((await client.get("/api/me")).body.user, null);
  },
});
