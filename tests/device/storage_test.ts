/** The replica when the browser's storage, or a download, lets it down. */
import assert from "node:assert/strict";
import { addDays } from "@/lib/record/days.ts";
import { run } from "@/tests/browser/history_support.ts";
import { storeRecords } from "@/tests/support/records.ts";
import { idsOn, stepsInTabs } from "./tabs.ts";

const days = (count) =>
  Array.from(
    { length: count },
    (_, i) => run(`r${i}`, addDays("2026-03-01", -i), `Day ${i}.`),
  );

async function fill({ app, email }, count) {
  const client = await app.signIn(email);
  await storeRecords(client, days(count));
  return client;
}

/** Runs in the page: the store `records` takes no more than `most` rows. */
function limitRecords(most, present) {
  const ids = new Set(present);
  const { put, delete: remove } = globalThis.real ??= {
    ...Object.getOwnPropertyDescriptors(IDBObjectStore.prototype),
  };
  IDBObjectStore.prototype.put = function (value, key) {
    if (this.name === "records" && !ids.has(key)) {
      if (ids.size >= most) {
        throw new DOMException("Full", "QuotaExceededError");
      }
      ids.add(key);
    }
    return put.value.call(this, value, key);
  };
  IDBObjectStore.prototype.delete = function (key) {
    if (this.name === "records") ids.delete(key);
    return remove.value.call(this, key);
  };
}

async function leaveRoomFor(tab, most) {
  const present = (await tab.kept()).map(({ summary }) => summary.id);
  await tab.page.evaluate(
    `(${limitRecords})(${most}, ${JSON.stringify(present)})`,
  );
}

stepsInTabs("the replica's storage", {
  async "a first pull brings the newest first, and goes on where it was cut"(
    site,
  ) {
    const { tab, context, email } = site;
    await fill(site, 40);
    let pages = 0;
    await context.route(
      "**/api/changes*",
      (route) => ++pages === 2 ? route.abort() : route.continue(),
    );
    await assert.rejects(tab.signIn(email), /cannot be reached/);
    const { isComplete, here, total } = await tab.call("loadCompleteness");
    assert.deepEqual([isComplete, here, total], [false, 30, 40]);
    assert.equal((await tab.call("listIds"))[0], "r0");
    const next = await site.newTab();
    await next.sync();
    assert.equal(pages, 3);
    assert.equal((await next.call("listIds")).length, 40);
    assert.ok((await next.call("loadCompleteness")).isComplete);
  },

  async "a full device skips nothing, and unsent work comes first"(site) {
    const { tab, email } = site;
    const client = await fill(site, 40);
    await leaveRoomFor(tab, 35);
    await assert.rejects(tab.signIn(email), /full/);
    assert.ok((await tab.read("syncProblem")).isFull);
    assert.equal((await tab.call("loadCompleteness")).here, 30);

    await leaveRoomFor(tab, 30);
    await tab.call("finishRun", run("new", "2026-03-02", "Today."));
    await tab.trySync();
    assert.equal((await idsOn(client))[0], "new");

    await leaveRoomFor(tab, Infinity);
    await tab.sync();
    assert.equal((await tab.call("listIds")).length, 41);
    assert.equal((await idsOn(client)).length, 41);
  },

  async "one record that makes no sense holds up no other"(site) {
    const { tab, context, email } = site;
    await fill(site, 3);
    await context.route("**/api/changes*", async (route) => {
      const json = await (await route.fetch()).json();
      const odd = json.changes.find(({ id }) => id === "r1");
      if (odd) odd.record = { rhythm: 7 };
      json.changes.push({ kind: "from a later version" });
      await route.fulfill({ json });
    });
    await tab.signIn(email);
    assert.deepEqual(await tab.call("listIds"), ["r0", "r2"]);
    assert.deepEqual((await tab.call("loadCompleteness")).damaged, ["r1"]);
    await assert.rejects(tab.call("loadRecord", "r1"), /damaged/);
  },

  async "a connection that the browser has dropped is opened again"({ tab }) {
    await tab.page.evaluate(() => {
      const { transaction } = IDBDatabase.prototype;
      IDBDatabase.prototype.transaction = function (...args) {
        IDBDatabase.prototype.transaction = transaction;
        this.close();
        return transaction.apply(this, args);
      };
    });
    await tab.call("importRecords", days(1));
    assert.deepEqual(await tab.call("listIds"), ["r0"]);
  },

  async "an open tab does not hold up a later version's upgrade"(
    { tab, newTab },
  ) {
    await tab.call("importRecords", days(1));
    const outcome = await (await newTab()).page.evaluate(() =>
      new Promise((resolve) => {
        const opening = indexedDB.open("firewriter-replica-guest", 2);
        opening.onsuccess = () => resolve(opening.result.version);
      })
    );
    assert.equal(outcome, 2);
    await assert.rejects(tab.call("finishRun", days(2)[1]), /version/i);
  },
});
