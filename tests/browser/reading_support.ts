/** What the tests of pieces and of rereading share. */
import assert from "node:assert/strict";
import { addDays } from "@/lib/record/days.ts";
import { storeRecords } from "@/tests/support/records.ts";
import { shareLogin } from "./history_support.ts";

export const TODAY = "2026-03-28";
export const daysAgo = (days) => addDays(TODAY, -days);

export const LONG_URL = `https://example.com/${"a1b2".repeat(30)}`;
export const IN_DANGER = "I want to kill myself.";

export const sees = (page, text) => page.getByText(text).first().waitFor();
export const press = (page, name) => page.getByRole("button", { name }).click();

/** Stores records in a new account, and signs the browser in to it. */
export async function signInWith({ app, context, email }, records) {
  const client = await app.signIn(email);
  if (records.length > 0) await storeRecords(client, records);
  await shareLogin(context, client);
  return [client, (await client.get("/api/me")).body.user];
}

/** The name and the contents of the file that a button gives. */
export async function downloaded(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    press(page, button),
  ]);
  const path = await download.path();
  const text = await Deno.readTextFile(path);
  return { name: download.suggestedFilename(), path, text };
}

export async function assertFitsNarrowPhone(page) {
  const before = page.viewportSize();
  await page.setViewportSize({ width: 320, height: 600 });
  const spill = await page.evaluate(() =>
    document.documentElement.scrollWidth - innerWidth
  );
  assert(spill <= 0, `${page.url()} is ${spill} px too wide`);
  await page.setViewportSize(before);
}
