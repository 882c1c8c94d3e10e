import assert from "node:assert/strict";
import { MINUTE_MS } from "@/lib/record/time.ts";
import { createTestApp } from "../support/app.ts";
import { assertRefused, NOON } from "../support/records.ts";

const email = "writer@example.com";
const ask = (client, to = email) =>
  client.post("/api/auth/request", { email: to });

/** A writer who signed in and out yesterday, whose five mails a stranger has used up. */
async function afterStranger(app) {
  const writer = await app.signIn(email);
  await writer.post("/api/auth/logout");
  const stranger = await app.signIn("stranger@example.com");
  app.clock.advance(24 * 60 * MINUTE_MS);
  for (let i = 0; i < 5; i++) assert.equal((await ask(stranger)).status, 200);
  assertRefused(await ask(stranger), 429, "rate_limited", /latest mail/);
  return writer;
}

Deno.test("a browser that has signed in before has five mails of its own", async () => {
  await using app = await createTestApp({ now: NOON });
  const writer = await afterStranger(app);
  assert.equal((await writer.signIn(email)).email, email);
  for (let i = 1; i < 5; i++) assert.equal((await ask(writer)).status, 200);
  assertRefused(await ask(writer), 429, "rate_limited");
});

Deno.test("in a new browser, the last mail works until another may be asked for", async () => {
  await using app = await createTestApp({ now: NOON });
  await afterStranger(app);
  const [fourth, fifth] = app.mails.slice(-2);
  assert.deepEqual([fourth.validMinutes, fifth.validMinutes], [15, 60]);
  app.clock.advance(59 * MINUTE_MS);
  const browser = app.client("192.0.2.1");
  assertRefused(await ask(browser), 429, "rate_limited");
  assert.equal((await browser.post(fourth.url, "")).status, 400);
  assert.equal((await browser.post(fifth.url, "")).status, 303);
  assert.equal((await browser.get("/api/me")).body.user.email, email);
});
