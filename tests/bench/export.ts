/** The time and the extra memory that exporting 10,000 records takes. */
import { createTestApp } from "@/tests/support/app.ts";
import { launchChromium } from "@/tests/support/chromium.ts";
import { costOf } from "./command_cost.ts";
import { printHeading, printRow } from "./measure.ts";
import { openPage, seedWriter } from "./writers.ts";

const COUNT = 10_000;
const SAMPLE_MS = 100;

async function costOnDevice(writer) {
  await using browser = await launchChromium();
  const page = await openPage(browser, "device", writer);
  page.setDefaultTimeout(600_000);
  await page.goto(`${writer.client.app.url}/account`);
  await page.getByText("only copy of 10,000 records").waitFor();
  await page.waitForLoadState("networkidle");
  const devtools = await page.context().newCDPSession(page);
  async function heapMb() {
    const heap = await devtools.send("Runtime.getHeapUsage");
    return Math.round((heap.usedSize + heap.backingStorageSize) / 1e6);
  }
  await devtools.send("HeapProfiler.collectGarbage");
  const startMb = await heapMb();
  let peakMb = startMb;
  const start = performance.now();
  await page.getByRole("button", { name: "Export everything" }).click();
  while (!await page.getByText("complete: 10,000 records").isVisible()) {
    peakMb = Math.max(peakMb, await heapMb());
    await page.waitForTimeout(SAMPLE_MS);
  }
  return { seconds: (performance.now() - start) / 1000, startMb, peakMb };
}

function report(name, { seconds, startMb, peakMb }) {
  printRow(name, `${seconds.toFixed(1)} s`, `${peakMb - startMb} MB`);
}

export async function benchExport() {
  await using app = await createTestApp({ file: true });
  app.serve();
  const writer = await seedWriter(app, COUNT);
  const { email } = (await writer.client.get("/api/me")).body.user;
  printHeading("Exporting 10,000 records from", "Time", "Extra memory");
  report(
    "An account (resident memory)",
    await costOf(app.env.KV_PATH, "export-user", email, `${app.folder}/a.zip`),
  );
  report("A guest's device (the page's heap)", await costOnDevice(writer));
}
