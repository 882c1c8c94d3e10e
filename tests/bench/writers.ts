/** Writers with long histories, for the benchmarks that use a browser. */
import { eachRecord } from "@/lib/server/records/read.ts";
import { keep, shareLogin } from "@/tests/browser/history_support.ts";
import { seedRecords } from "./seed.ts";

const BATCH = 200;

export async function seedWriter(app, count) {
  const client = app.client();
  const { id } = await client.signIn(`writer${count}@example.com`);
  await seedRecords(app.services, id, count);
  return { count, client, id };
}

/** A browser that is signed in as the writer, or holds their records as a guest. */
export async function openPage(browser, place, { client, id }) {
  const context = await browser.newContext({ serviceWorkers: "block" });
  const page = await context.newPage();
  if (place === "account") await shareLogin(context, client);
  else {
    await page.goto(`${client.app.url}/manual`);
    const batch = [];
    for await (const record of eachRecord(client.app.services, id)) {
      if (batch.push(record) === BATCH) await keep(page, batch.splice(0));
    }
    await keep(page, batch);
  }
  return page;
}
