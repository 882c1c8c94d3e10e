/** Who is signed in changes while a page is open, or waits behind Back. */
import assert from "node:assert/strict";
import { chromiumTest } from "../support/chromium.ts";
import { openSite } from "../support/desk.ts";
import { eventually } from "../support/eventually.ts";

const comeBack = (page) =>
  page.evaluate(() =>
    dispatchEvent(new PageTransitionEvent("pageshow", { persisted: true }))
  );

chromiumTest("a change of account misplaces nothing", async (t) => {
  await using site = await openSite();
  const { app, desk, context } = site;
  const other = await site.newDesk();
  const ownerOf = async (words) =>
    (await desk.kept()).find(({ summary }) => summary.word_count === words)
      .authorId;
  const signIn = (email) => other.signIn(app, email);

  await t.step("a run belongs to the account that began it", async () => {
    await signIn("first@example.com");
    const { id } = await other.storedAccount();
    await desk.open("/?t=600");
    await desk.dictate("Mi");
    await signIn("second@example.com");
    await desk.dictate("ne");
    await desk.skip(631_000);
    // Not the results: a tab that hears of the sign-in late takes them away.
    const { summary } = await eventually(
      async () => (await desk.kept()).find(({ status }) => status !== "open"),
      "the run's end",
    );
    assert.equal(summary.character_count, 4);
    assert.equal(await ownerOf(1), id);
  });

  await t.step(
    "a deleted account's unsent run goes to its address",
    async () => {
      await (await app.signIn("first@example.com")).delete("/api/me");
      await signIn("first@example.com");
      await eventually(
        async () => (await desk.kept())[0].status === "sent",
        "the record to be sent",
      );
    },
  );

  await t.step("a slow answer does not undo a sign-out", async () => {
    const [{ summary }] = await desk.kept();
    await other.page.goto(`${app.url}/account`);
    await desk.page.goto(`${app.url}/history/${summary.id}`);
    await desk.results();
    const slow = await site.newDesk();
    const [answered, released] = [0, 0].map(() => Promise.withResolvers());
    await slow.page.route("**/api/changes*", async (route) => {
      const response = await route.fetch();
      answered.resolve();
      await released.promise;
      await route.fulfill({ response });
    }, { times: 1 });
    await slow.page.goto(`${app.url}/history/${summary.id}`);
    await answered.promise;
    await other.page.getByRole("button", { name: "Sign out", exact: true })
      .click();
    await other.page.getByText("You are signed out").waitFor();
    released.resolve();
    await slow.page.getByText("If it is in your account, sign in").waitFor();
    assert.equal(await slow.storedAccount(), null);
    await slow.page.close();
  });

  await t.step("Back shows no record after a sign-out", async () => {
    await comeBack(desk.page);
    await desk.page.getByText("No such record").waitFor();
  });

  await t.step("Back gives no run to an account that left", async () => {
    await signIn("first@example.com");
    await other.page.close();
    await desk.open("/?t=60");
    await desk.settled();
    // Like a page that waits behind Back, a tab hears nothing of its own change.
    await context.clearCookies();
    await desk.page.evaluate(() => localStorage.clear());
    await comeBack(desk.page);
    await desk.settled();
    await desk.dictate("A guest's");
    await desk.skip(91_000);
    await desk.results();
    assert.equal(await ownerOf(2), null);
  });
});

chromiumTest("a guest's run stays a guest's through a sign-in", async () => {
  await using site = await openSite();
  const { app, desk } = site;
  const isKnown = desk.page.waitForResponse("**/api/me");
  await desk.open("/?t=600");
  await isKnown;
  await desk.dictate("Nobody's");
  const other = await site.newDesk();
  await other.signIn(app);
  await eventually(() => desk.storedAccount(), "the sign-in to be known");
  await desk.dictate(" yet");
  await desk.skip(631_000);
  await desk.page.getByText("You can add it to writer@example.com").waitFor();
  assert.equal((await desk.kept())[0].authorId, null);
});
