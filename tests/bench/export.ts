/** The time and the extra memory that exporting 10,000 records takes. */
import { loadPacker } from "@/lib/device/packing.ts";
import { EMAIL, openAccountPage } from "@/tests/browser/account_page.ts";
import { keep } from "@/tests/browser/history_support.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { storeRecords } from "@/tests/support/records.ts";
import { batchesOf } from "./history_page.ts";

const COUNT = 10_000;
const SAMPLE_MS = 50;

/** Prints a row: how long `work` took, and how far `memory` rose meanwhile. */
async function measure(name, work, memory) {
  const before = await memory();
  let peak = before;
  let isDone = false;
  const start = performance.now();
  const done = work().finally(() => isDone = true);
  while (!isDone) {
    peak = Math.max(peak, await memory());
    await new Promise((resolve) => setTimeout(resolve, SAMPLE_MS));
  }
  await done;
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const extra = Math.round((peak - before) / 1e6);
  console.log(`| ${name} | ${seconds} s | ${extra} MB |`);
}

/** Runs in a process of its own, whose memory no earlier work has stretched. */
async function measureServer(KV_PATH) {
  await using app = await createTestApp({ env: { KV_PATH } });
  const client = await app.signIn(EMAIL);
  await measure("An account (the server's RSS)", async () => {
    const { body } = await client.fetch("/api/export");
    await body.pipeTo(new WritableStream());
  }, () => Deno.memoryUsage().rss);
}

async function benchAccount() {
  await using app = await createTestApp({ file: true });
  const client = await app.signIn(EMAIL);
  for (const batch of batchesOf(COUNT)) await storeRecords(client, batch);
  await app.stop();
  const { success } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", import.meta.filename, "--database", app.env.KV_PATH],
  }).spawn().status;
  if (!success) throw new Error("The export failed.");
}

async function benchDevice() {
  await using account = await openAccountPage();
  const { app, context, page } = account;
  page.setDefaultTimeout(600_000);
  await page.goto(`${app.url}/manual`);
  await loadPacker();
  for (const batch of batchesOf(COUNT)) await keep(page, batch);
  await page.goto(`${app.url}/account`);
  await account.see("only copy of 10,000 records");
  await page.waitForLoadState("networkidle");
  const devtools = await context.newCDPSession(page);
  await devtools.send("HeapProfiler.collectGarbage");
  await measure(
    "A guest's device (the page's heap)",
    account.export,
    async () => {
      const heap = await devtools.send("Runtime.getHeapUsage");
      return heap.usedSize + heap.backingStorageSize;
    },
  );
}

export async function benchExport(places = ["account", "device"]) {
  console.log("| Exporting 10,000 records from | Time | Extra memory |");
  console.log("| --- | ---: | ---: |");
  if (places.includes("account")) await benchAccount();
  if (places.includes("device")) await benchDevice();
}

if (import.meta.main) {
  const [flag, path] = Deno.args;
  if (flag === "--database") await measureServer(path);
  else await benchExport(flag && [flag]);
}
