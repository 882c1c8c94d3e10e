/** The time and memory of pulling ten years of records from a site on loopback. */
import { DAY_MS } from "@/lib/record/time.ts";
import { MAX_BATCH_RECORDS } from "@/lib/server/records/schemas.ts";
import { inGroups } from "@/lib/server/pacing.ts";
import { createTestApp } from "@/tests/support/app.ts";
import { NOON, storeRecords, UNLIMITED } from "@/tests/support/records.ts";
import { generatedProse } from "@/tests/support/samples.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import { costOf } from "./command_cost.ts";
import { printHeading, printRow } from "./measure.ts";

const PROSE = generatedProse(200_000);

/** About 300 words each. Every tenth record is in one of ten pieces. */
const records = Array.from({ length: 3650 }, (_, i) => ({
  id: `r${i}`,
  piece_id: i >= 100 && i % 10 === 0 ? `r${i % 100}` : undefined,
  text: `It’s ${PROSE.substr(i * 97 % 190_000, 1600)}`,
  created_at: NOON - (3650 - i) * DAY_MS,
}));

await using app = await createTestApp({ env: UNLIMITED });
using folder = temporaryFolder();
const site = app.serve();
const writer = await app.signIn();
for (const batch of inGroups(records, MAX_BATCH_RECORDS)) {
  await storeRecords(writer, batch);
}
const made = await writer.post("/api/tokens", { name: "Bench", scope: "read" });
Deno.env.set("FIREWRITER_TOKEN", made.body.token);

printHeading("Pull", "Time, with the start", "CPU time", "Memory");
for (const name of ["3,650 records", "nothing changed"]) {
  const start = performance.now();
  const { cpuSeconds, peakMb } = await costOf(
    ":memory:",
    ...["pull", folder.path, "--site", site],
  );
  const seconds = (performance.now() - start) / 1000;
  printRow(
    name,
    `${seconds.toFixed(2)} s`,
    `${cpuSeconds.toFixed(2)} s`,
    `${peakMb} MB`,
  );
}
