import { isTimeZone } from "@/lib/record/days.ts";
import { MAX_WEAPON_BYTES } from "@/lib/record/weapon.ts";
import { findOrCreateUser, findUser } from "@/lib/server/accounts/users.ts";
import { MAX_BATCH_RECORDS } from "@/lib/server/records/schemas.ts";
import { storeBatch } from "@/lib/server/records/submit.ts";
import { importWeapons, weaponRequest } from "@/lib/server/weapons.ts";
import type { ImportReading } from "@/lib/transfer/import.ts";
import {
  type Command,
  type Invocation,
  parseEmail,
  UsageError,
  withDatabase,
} from "./command.ts";
import { filesAt } from "./import_files.ts";
import { counted, type Terminal } from "./terminal.ts";
import type { Database } from "@/lib/server/store/kv.ts";

export const importCommand: Command = {
  usage: "FILE… --user EMAIL",
  summary: "Add writing from exports, Markdown, text files or folders.",
  operands: { min: 1, max: Infinity },
  options: {
    user: { type: "string", help: "the address whose account takes it" },
    "dry-run": {
      type: "boolean",
      help: "store nothing, and print [{day, text}] as JSON",
    },
    "date-order": {
      type: "string",
      help: "day-first or month-first, for dates like 01/02/2024",
    },
    "time-zone": {
      type: "string",
      help: "the writer's, like Europe/Berlin; by default this machine's",
    },
  },
  async run(invocation) {
    const { options, environment, terminal } = invocation;
    if (options["dry-run"]) {
      const { records } = await read(invocation);
      const entries = records.map(({ day, text }) => ({ day, text }));
      return terminal.result(JSON.stringify(entries, null, 2));
    }
    if (typeof options.user !== "string") {
      throw new UsageError("Give --user EMAIL, or --dry-run.");
    }
    const email = parseEmail(options.user);
    const reading = await read(invocation);
    if (reading.records.length + reading.weapons.length === 0) return;
    await withDatabase(
      environment,
      "write",
      (db) => storeReading(db, email, reading, terminal),
    );
  },
};

async function read(
  { operands, options, terminal }: Invocation,
): Promise<ImportReading> {
  const dateOrder = options["date-order"];
  if (
    dateOrder !== undefined && dateOrder !== "day-first" &&
    dateOrder !== "month-first"
  ) {
    throw new UsageError("--date-order is day-first or month-first.");
  }
  const timeZone = String(
    options["time-zone"] ?? Intl.DateTimeFormat().resolvedOptions().timeZone,
  );
  if (!isTimeZone(timeZone)) {
    throw new UsageError(`--time-zone: "${timeZone}" is not a time zone.`);
  }

  const files = [];
  for (const path of operands) {
    for await (const file of filesAt(path)) files.push(file);
  }
  // Its parsers are large, and no other command should wait for them.
  const { readImport } = await import("@/lib/transfer/import.ts");
  const percent = terminal.track("Percent read");
  const reading = await readImport(files, {
    timeZone,
    dateOrder,
    now: Date.now(),
    onProgress(share) {
      while (percent.done < share * 100) percent.progress();
    },
  });
  for (const { source, message } of reading.problems) {
    terminal.problem(`${source}: ${message}`);
  }
  if (reading.ambiguous.length > 0) {
    terminal.note("Say which with --date-order day-first or month-first.");
  }
  return reading;
}

async function storeReading(
  db: Database,
  email: string,
  { records, weapons }: ImportReading,
  terminal: Terminal,
): Promise<void> {
  if (!await findUser(db, email)) {
    terminal.note(`Creating an account for ${email}.`);
  }
  const user = await findOrCreateUser(db, email);
  const report = terminal.track("Records stored", records.length);
  let [added, known] = [0, 0];
  for (let first = 0; first < records.length; first += MAX_BATCH_RECORDS) {
    const batch = records.slice(first, first + MAX_BATCH_RECORDS);
    const results = await storeBatch(db, user, batch);
    results.forEach(({ status, error }, i) => {
      if (error) terminal.problem(`The entry of ${batch[i].day}: ${error}`);
      else if (status === 201) added++;
      else known++;
      report.progress();
    });
  }

  const validWeapons = weapons.flatMap((weapon) => {
    const fits = JSON.stringify(weapon).length <= MAX_WEAPON_BYTES;
    const { data } = weaponRequest.safeParse(weapon);
    if (fits && data) return [data];
    terminal.problem(`The weapon "${weapon.name}" is not valid.`);
    return [];
  });
  await importWeapons(db, user.id, validWeapons);
  terminal.result(
    `Imported ${counted(added, "record")} for ${email}` +
      (known > 0 ? `; ${known} already there.` : "."),
  );
}
