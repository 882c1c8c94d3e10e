/** Backup and restore must grow linearly from 10,000 records to 100,000. */
import { findOrCreateUser } from "@/lib/server/accounts/users.ts";
import { createTestApp } from "../support/app.ts";
import { costOf } from "./command_cost.ts";
import { seedRecords } from "./seed.ts";

const RECORDS_PER_WRITER = 1000;
const MAX_MB = 300;

await using app = await createTestApp({ file: true });
const rows = [];
let seeded = 0;
for (const records of [10_000, 100_000]) {
  for (; seeded < records; seeded += RECORDS_PER_WRITER) {
    const user = await findOrCreateUser(app.services, `${seeded}@example.com`);
    await seedRecords(app.services, user.id, RECORDS_PER_WRITER);
  }
  const file = `${app.folder}/backup`;
  const databases = {
    backup: app.env.KV_PATH!,
    restore: `${app.folder}/restored-${records}.db`,
  };
  for (const [command, database] of Object.entries(databases)) {
    const { seconds, peakMb } = await costOf(database, command, file);
    if (peakMb > MAX_MB) Deno.exitCode = 1;
    rows.push({
      command,
      records,
      seconds,
      "µs a record": Math.round(seconds * 1e6 / records),
      "peak MB": peakMb,
      "file MB": Math.round((await Deno.stat(file)).size / 1e6),
    });
  }
}
console.table(rows);
