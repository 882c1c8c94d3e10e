import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { testBank } from "@/tests/audio/test_bank.ts";
import { assertAccessible } from "@/tests/support/axe.ts";
import { chromiumTest } from "@/tests/support/chromium.ts";
import { eventually } from "@/tests/support/eventually.ts";
import { openHeardSite } from "./listening.ts";

/** Records which of the engine's optional parts the page fetches. */
function watchAudioCode(page) {
  const marks = {
    effects: "reverseChance",
    drums: "Expected a Bus",
    soundFont: "soundBankManager",
  };
  const urls = new Set();
  page.on("response", (response) => {
    if (response.url().endsWith(".js")) urls.add(response.url());
  });
  return async () => {
    // Read here: a page that closes takes its responses' bodies with it.
    const scripts = [...urls].map(async (url) => (await fetch(url)).text());
    const code = (await Promise.all(scripts)).join("");
    return Object.keys(marks).filter((part) => code.includes(marks[part]));
  };
}

chromiumTest(
  "a tuned weapon sounds on the range, and names its record",
  async () => {
    await using site = await openHeardSite();
    const { page, desk, app } = site;
    await desk.signIn(app);
    await site.openArmory();
    const traces = () => page.locator(".armory-scope").innerHTML();
    const tracesBefore = await traces();
    await page.getByLabel("Rifle").check();
    await page.getByLabel("Tail").fill("800");
    await page.getByLabel("Crack").press("ArrowLeft");
    await page.getByLabel("Body").click({ position: { x: 1, y: 12 } });
    await site.hears(({ peak }) => peak > 0.05, "the change");
    assert.notEqual(await traces(), tracesBefore);
    await site.saveAs("<b>Old</b> Faithful", "kept in your account");
    const { body: saved } = await (await app.signIn()).get("/api/weapon");
    const { class: kind, tail, crack, body } = saved.shot;
    assert.deepEqual([kind, tail, crack, body], ["rifle", 800, 99, 0]);

    // Another device has only the server's copy.
    await page.goto(`${app.url}/icon.svg`);
    await page.evaluate(async () => {
      localStorage.clear();
      for (const { name } of await indexedDB.databases()) {
        indexedDB.deleteDatabase(name);
      }
    });
    const loadedParts = watchAudioCode(page);
    await desk.open("/?t=60");
    await page.getByText("<b>Old</b> Faithful").waitFor();
    await desk.dictate(
      "A line to shoot at, letter by letter, until it is sore",
    );
    await site.wake();
    const letters = [];
    while (letters.length < 3) {
      letters.push(
        await site.shotFrom(() => desk.shoot()),
      );
    }
    assert.equal(new Set(letters.map(({ print }) => print)).size, 3);
    const paragraph = await site.shotFrom(async () => {
      await desk.dictate(" And a great deal more of the same.".repeat(6));
      await desk.press("Control+a");
      await desk.shoot();
    });
    assert.ok(letters.every(({ seconds }) => seconds > 0.45 && seconds < 0.6));
    assert.ok(paragraph.seconds > 2);
    const { peak } = await site.hears(({ peak }) => peak > 0.1, "the shots");
    assert.ok(peak < 0.5);
    assert.equal(await page.evaluate(() => renderedInHandlers), 0);
    assert.deepEqual(await loadedParts(), []);

    await desk.dictate("What was left standing.");
    await desk.skip(91_000);
    await desk.results();
    await page.goto(`${app.url}/history`);
    await page.locator('a[href^="/history/"]').first().click();
    await page.getByText("<b>Old</b> Faithful").waitFor();
  },
);

chromiumTest("a guest saves, brings back and shares weapons", async () => {
  await using site = await openHeardSite({
    context: { hasTouch: true, viewport: { width: 390, height: 844 } },
  });
  const { page } = site;
  await site.openArmory();
  await site.saveAs("  ", "A weapon needs a name");
  await page.getByLabel("Ice", { exact: true }).tap();
  await site.unfold("Effects");
  await page.getByLabel("Echo").tap();
  await site.saveAs("Thin & cold 氷", "kept on this device");
  await site.button("Share").click();
  const link = await page.getByLabel("Link to this weapon").inputValue();
  await site.button("Bring back Default").click();
  await page.getByText("“Default” is in hand").waitFor();
  await site.openArmory();
  assert.deepEqual(await site.rack(), ["Default", "Thin & cold 氷"]);

  await site.openArmory(new URL(link).hash);
  await page.getByText("“Thin & cold 氷” came by link").waitFor();
  assert.equal(await page.getByLabel("Echo").inputValue(), "50");
  assert.equal((await site.rack())[0], "Default");
  await assertAccessible(page);
  // A shot that was never heard would still have left its hole.
  assert.equal(await page.getAttribute("[data-hits]", "data-hits"), "0");
  assert.equal((await site.heard()).shots.length, 0, "a link makes no sound");
  assert.ok(await page.evaluate(() => document.body.scrollWidth) <= 390);

  await site.openArmory("#weapon=Deafener&vol=900");
  await page.getByText("vol must be a number from 0 to 100, not 900").waitFor();
  assert.equal(await page.getByLabel("Volume").inputValue(), "60");
});

chromiumTest("a weapon saved offline reaches the account later", async () => {
  await using site = await openHeardSite();
  await site.desk.signIn(site.app);
  await site.openArmory();
  await site.saveAs("First", "kept in your account");
  await site.context.setOffline(true);
  await site.saveAs("Second", "until the server can take it");
  await site.context.setOffline(false);
  await site.desk.open();
  const client = await site.app.signIn();
  const names = async () =>
    (await client.get("/api/weapons")).body.weapons.map(({ name }) => name);
  await eventually(async () => (await names()).length > 1, "the second weapon");
  assert.deepEqual(await names(), ["Second", "First"]);
});

chromiumTest("the output stops at its ceiling, and at mute", async () => {
  await using site = await openHeardSite();
  await site.openArmory("#weapon=Loudest&vol=100&var=0&distortion=100");
  await site.shotFrom(() => site.button("word").click());
  await site.button("word").evaluate((button) => {
    for (let shots = 0; shots < 28; shots++) button.click();
  });
  await site.hears(({ peak }) => peak > 0.8, "the volley");
  await site.page.waitForSelector("[data-hits='24']");
  assert.ok((await site.heard()).peak <= 0.8913);
  await site.button("Mute").click();
  await site.hush();
  await site.button("word").click();
  await site.unfold("Cadence");
  await site.button("Listen").click();
  // Silence proves something only once the beat has been playing for a while.
  const muted = await site.hears(
    ({ time, beatAt }) => time > beatAt + 0.5,
    "a beat",
  );
  assert.ok(muted.peak < 1e-4);
  await site.button("Muted: turn the sound on").click();
  await site.hears(({ peak }) => peak > 0.01, "the same beat, unmuted");
});

chromiumTest(
  "the cadence plays during a run, and a shot ducks it",
  async () => {
    await using site = await openHeardSite();
    const { page, desk } = site;
    await site.openArmory();
    await site.unfold("Cadence");
    await page.getByLabel("Pattern").fill("xoq");
    await page.getByText('Unknown pattern letter "q"').waitFor();
    await page.getByLabel("Pattern").fill("xo");
    await page.locator(".armory-steps td").first().click();
    assert.equal(await page.getByLabel("Pattern").inputValue(), "-o");
    await page.getByLabel("Beatbox").check();
    await page.getByLabel("Tempo").fill("200");
    await page.getByLabel("Play a quiet beat").check();
    await page.getByLabel("Tail").fill("2000");
    await site.saveAs("Long");

    const loadedParts = watchAudioCode(page);
    await desk.open("/?t=60");
    await desk.type("To the beat of it");
    const beat = await site.hears(({ peak }) => peak > 0.01, "the beat");
    assert.ok(beat.peak < 0.25 && beat.lowestGain === 1);
    assert.deepEqual(await loadedParts(), ["drums"]);
    await site.shotFrom(() => desk.shoot());
    await site.hears(({ lowestGain }) => lowestGain < 0.5, "the duck");
    await desk.skip(91_000);
    await desk.results();
    await site.hush();
  },
);

chromiumTest(
  "a SoundFont stays on the device, and the shot outlives it",
  async () => {
    await using site = await openHeardSite();
    const { page, desk } = site;
    const open = (name, bytes) =>
      page.getByLabel("Open a SoundFont").setInputFiles({
        name,
        mimeType: "application/octet-stream",
        buffer: Buffer.from(bytes),
      });
    const sent = [];
    page.on("request", (request) => sent.push(request.method()));
    const secondsOnRange = async () => {
      await desk.open();
      await site.wake();
      return (await site.shotFrom(async () => {
        await desk.dictate("ab");
        await desk.shoot();
      })).seconds;
    };
    await site.openArmory();
    await site.unfold("Instrument");
    await open("novel.sf2", "It was a dark and stormy night.");
    await page.getByText("novel.sf2: This file is not a SoundFont").waitFor();
    await open("sines.sf2", testBank());
    await page.getByText("sines.sf2 stays on this device").waitFor();
    assert.equal(await page.getByLabel("Voice").inputValue(), "gunshot");
    await site.saveAs("Sampled");
    assert.ok(await secondsOnRange() < 0.2, "the bank's short note");

    await site.openArmory();
    await site.unfold("Instrument");
    await site.button("Remove it").click();
    await page.getByText("so the synthesized shot plays").waitFor();
    assert.ok(await secondsOnRange() > 0.25, "the synthesized shot");
    assert.deepEqual(new Set(sent), new Set(["GET"]));
  },
);

chromiumTest(
  "the first visit offers a sound check, and Ctrl+M mutes",
  async () => {
    await using site = await openHeardSite();
    const { desk, page } = site;
    await desk.open();
    const check = page.getByRole("button", {
      name: /^Hear (the shot|it again)/,
    });
    await site.shotFrom(() => check.click());
    await page.locator("textarea:focus").waitFor();
    const { phase, shots } = await desk.state();
    assert.deepEqual([phase, shots], ["armed", 0]);

    await desk.open();
    assert.equal(await check.count(), 0);
    await desk.press("Control+m");
    await page.getByRole("button", { name: "Unmute" }).waitFor();
  },
);
