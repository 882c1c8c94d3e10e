/** What the reading pages say of records that are late, damaged, deleted or shut. */
import assert from "node:assert/strict";
import { assertAccessible } from "../support/axe.ts";
import { stepsInBrowser } from "../support/desk.ts";
import { quickKey, turnOn } from "../support/encryption.ts";
import { Diary } from "./diary.ts";
import { run } from "./history_support.ts";
import { daysAgo, signInWith } from "./reading_support.ts";

const RECORDS = ["A heron.", "A gull.", "A wren."].map((text, i) =>
  run(`r${i}`, daysAgo(i), text, i === 0 && { piece_id: "r1" })
);

async function openDiary(site) {
  const [client] = await signInWith(site, RECORDS);
  return [await Diary.open(site.context, client), client];
}

/** Passes the feed through `change`, which may also hold it back. */
function editFeed(page, change) {
  return page.route("**/api/changes*", async (route) => {
    const json = await change(await (await route.fetch()).json());
    await (json ? route.fulfill({ json }) : undefined);
  });
}

/** The feed gives only `r0`, and then does not answer. */
function stallFeed(page) {
  return editFeed(page, (feed) =>
    feed.is_from_start &&
    {
      ...feed,
      changes: feed.changes.filter(({ id }) => id === "r0"),
      has_more: true,
    });
}

stepsInBrowser("missing records", {
  async "every page shows how many are still on their way"(site) {
    const [diary] = await openDiary(site);
    await stallFeed(diary.page);
    for (
      const [path, words] of [
        ["/history", "A heron."],
        ["/pieces", "in 1 record."],
        ["/pieces/r1", "A heron."],
        ["/review/2026-03", "A month in review"],
        ["/pieces/r2", "The piece is on its way"],
        ["/history/r2", "The record is on its way"],
      ]
    ) {
      await diary.go(path);
      await diary.see("1 of 3 are here.");
      await diary.see(words);
    }
    await assertAccessible(diary.page);
    await diary.go("/history/r0");
    await diary.see("earlier records could not be read");
  },

  async "a full device says how many it lacks"(site) {
    const [diary] = await openDiary(site);
    await diary.page.addInitScript(() => {
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (...args) {
        if (this.name !== "records") return put.apply(this, args);
        throw new DOMException("No room.", "QuotaExceededError");
      };
    });
    await diary.go("/history");
    await diary.see("This device is full, so it lacks 3 older records.");
    assert.equal(await diary.page.locator(".history-empty").count(), 0);
  },

  async "a damaged one is named, and can be deleted"(site) {
    const [diary, client] = await openDiary(site);
    await editFeed(diary.page, (feed) => ({
      ...feed,
      changes: feed.changes.map(({ kind, id, ...rest }) =>
        id === "r2" && rest.record
          ? { kind, id, is_damaged: true }
          : { kind, id, ...rest }
      ),
    }));
    await diary.go("/history");
    await diary.see("The server cannot read 1 record of yours");
    await diary.page.getByRole("link", { name: "r2" }).click();
    await diary.see("copy is damaged");
    await diary.click("Delete");
    await diary.click("Delete for good");
    await diary.see("2 records on 2 days");
    await diary.sync();
    assert.equal((await client.get("/api/sessions/r2")).status, 404);
    assert.equal(await diary.page.locator("main .problem").count(), 0);
    await diary.page.unrouteAll({ behavior: "wait" });
  },

  async "an observation on one that was deleted elsewhere is not called kept"(
    site,
  ) {
    const [diary, client] = await openDiary(site);
    await diary.go("/history/r2");
    await diary.see("A wren.");
    await diary.settled();
    await diary.page.getByLabel("Your observation").fill("Small and loud.");
    await client.delete("/api/sessions/r2");
    await diary.press("Enter");
    await diary.see("This record is gone");
    assert.doesNotMatch(await diary.page.textContent("main"), /Kept/);
  },

  async "after a fresh start, a search counts those that it cannot open"(site) {
    const [diary, client] = await openDiary(site);
    const lost = await turnOn(client);
    const { wrapped } = await quickKey("a passphrase to start afresh");
    await client.put("/api/encryption", {
      ...wrapped,
      replaces: lost.recipient,
    });
    await diary.go("/history");
    await diary.unlock("a passphrase to start afresh");
    await diary.page.getByRole("searchbox").fill("heron");
    await diary.see("3 records could not be opened.");
    await diary.see("your earlier key");
  },

  async "what is kept for a writer who signed out is described truly"(site) {
    const [diary] = await openDiary(site);
    await diary.go("/account");
    await diary.tick("Keep on this device only");
    await diary.finish("For my eyes.");
    await diary.see("Kept on this device only, as you chose.");
    await diary.go("/account");
    await diary.click("Sign out");
    await diary.page.getByRole("dialog").getByRole("button", { name: /keep/i })
      .click();
    await diary.see("You are signed out");
    await diary.go("/history");
    await diary.see("stays hidden until that account");
    assert.doesNotMatch(
      await diary.page.textContent("main"),
      /unsent|sending|my eyes/,
    );
  },
});
