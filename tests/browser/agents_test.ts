import assert from "node:assert/strict";
import { DAY_MS } from "@/lib/record/time.ts";
import { CHUNKS, pass, registerAgent, SHORT_RUNS } from "../support/agent.ts";
import { chromiumTest } from "../support/chromium.ts";
import { READING, StandInModel } from "../support/model.ts";
import { openAccountPage } from "./account_page.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";

chromiumTest("a writer links an agent, reads it, and unlinks it", async () => {
  await using account = await openAccountPage({ env: SHORT_RUNS });
  const { app, context, page, see, press, type } = account;
  const agent = await registerAgent(app, HOSTILE);
  await agent.practise(["The very first words."]);
  for (let day = 0; day < 7; day++) {
    await agent.practise([...CHUNKS, HOSTILE]);
    app.clock.advance(day < 6 ? DAY_MS / 2 : 0);
  }
  await account.signIn();
  await page.getByRole("link", { name: "read what it writes" }).click();
  await type("Your agent’s key", "anky_wrong");
  await see("No agent on this site has that key.");
  await type("Your agent’s key", agent.key);
  await page.getByRole("heading", { name: HOSTILE }).waitFor();
  await see(/Streak: \d days/);
  await page.locator("summary").first().click();
  await see(`${CHUNKS[2]} ${HOSTILE}`);
  await see(/repeats/);
  await account.assertAccessible();
  assert(!(await account.stored()).includes(agent.key));

  await press("Earlier runs");
  await page.getByText("Stopped short").click();
  await see("The very first words.");

  await press("Unlink");
  await page.getByRole("dialog").getByRole("button", { name: "Unlink" })
    .click();
  await page.locator("summary").first().waitFor({ state: "detached" });

  await type("Your agent’s key", agent.key);
  await see(/Streak/);
  const other = await context.newPage();
  await other.goto(`${app.url}/account`);
  await other.getByRole("button", { name: "Sign out", exact: true }).click();
  await see("to link an agent.");
  assert(!(await page.content()).includes("spare key"));
});

chromiumTest(
  "an agent is unlinked while another's unlinking hangs",
  async () => {
    await using account = await openAccountPage();
    const { app, page, type } = account;
    const heading = (name) => page.getByRole("heading", { name, exact: true });
    await account.signIn();
    await page.getByRole("link", { name: "read what it writes" }).click();
    for (const name of ["Slow", "Quick"]) {
      await type("Your agent’s key", (await registerAgent(app, name)).key);
      await heading(name).waitFor();
    }
    let deletions = 0;
    await page.route("**/api/**", (route) => {
      const hangs = route.request().method() === "DELETE" && deletions++ === 0;
      if (!hangs) route.continue();
    });
    for (const name of ["Slow", "Quick"]) {
      await page.locator("header", { has: heading(name) }).getByRole("button")
        .click();
      await page.getByRole("dialog").getByRole("button", { name: "Unlink" })
        .click();
    }
    await heading("Quick").waitFor({ state: "detached" });
    assert.equal(await heading("Slow").count(), 1);
  },
);

chromiumTest(
  "an agent's run is followed, and counted as in public",
  async () => {
    await using account = await openAccountPage({ env: SHORT_RUNS });
    const { app, page, see, type } = account;
    const agent = await registerAgent(app);
    await agent.write(["今天天气很好，", "我们去公园散步，", "晚上回家吃饭。"]);
    await account.signIn();
    await page.goto(`${app.url}/agents`);
    await see("a public page, which quotes");
    await type("Your agent’s key", agent.key);
    await see("Writing now");
    await pass(app, 10_000);
    await page.locator("summary .title").click();
    assert.equal(await page.getAttribute(".writing", "lang"), "zh");
    const [words] = (await page.textContent("summary")).match(
      /\d+ words in \S+/,
    );
    assert(parseInt(words) > 3, words);
    await page.getByRole("link", { name: "its public page" }).click();
    await page.locator(".anky").getByText(words).waitFor();
  },
);

chromiumTest("a pending anky's page fills in by itself", async () => {
  await using model = new StandInModel();
  await using account = await openAccountPage({
    env: { ...SHORT_RUNS, ...model.env },
  });
  const { app, page, see } = account;
  const agent = await registerAgent(app);
  const id = await agent.write();
  app.clock.advance(10_000);
  await page.goto(`${app.url}/anky/${(await agent.result(id)).anky_id}`);
  await see("The reflection is on its way.");
  await pass(app, 0);
  await page.getByRole("heading", { name: READING.title }).waitFor();
});
