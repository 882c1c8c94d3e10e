import { isTimeZone } from "@/lib/record/days.ts";
import { plural } from "@/lib/record/numbers.ts";
import { MAX_WEAPON_BYTES } from "@/lib/record/weapon.ts";
import { saveDay } from "@/lib/server/whole_account/me.ts";
import { findOrCreateUser, findUser } from "@/lib/server/accounts/users.ts";
import { inGroups } from "@/lib/server/pacing.ts";
import { listPieceNames, savePieceName } from "@/lib/server/records/pieces.ts";
import { eachRecord } from "@/lib/server/records/read.ts";
import { MAX_BATCH_RECORDS } from "@/lib/server/records/schemas.ts";
import { storeBatch } from "@/lib/server/records/submit.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { importWeapons, weaponRequest } from "@/lib/server/weapons.ts";
import type { ImportOptions, ImportReading } from "@/lib/transfer/import.ts";
import { unnamedAmong } from "@/lib/transfer/piece_names.ts";
import {
  changeDatabase,
  type Command,
  CommandError,
  type Invocation,
  parseEmail,
  UsageError,
  withDatabase,
} from "./command.ts";
import { filesAt } from "./import_files.ts";
import { describeReading } from "./import_notes.ts";
import type { Terminal } from "./terminal.ts";

export const importCommand: Command = {
  usage: "FILE… --user EMAIL",
  summary: "Add writing from exports, Markdown, text files or folders.",
  operands: { min: 1, max: Infinity },
  options: {
    user: { type: "string", help: "the address whose account takes it" },
    create: { type: "boolean", help: "make the account if there is none" },
    "dry-run": {
      type: "boolean",
      help: "store nothing, and print [{day, text}] as JSON",
    },
    "date-order": {
      type: "string",
      help: "day-first or month-first, for dates like 01/02/2024",
    },
    encoding: {
      type: "string",
      help: "like windows-1250; by default it is detected in each file",
    },
    "keep-whole": {
      type: "boolean",
      help: "do not split a file that holds many dated entries",
    },
    "skip-undated": {
      type: "boolean",
      help: "leave out an entry with no date, rather than take its file's",
    },
    "time-zone": {
      type: "string",
      help: "the writer's, like Europe/Berlin; by default this machine's",
    },
  },
  async run(invocation) {
    const { options, environment, terminal } = invocation;
    const choices = choicesOf(invocation);
    const isDryRun = options["dry-run"] === true;
    if (typeof options.user !== "string") {
      if (!isDryRun) throw new UsageError("Give --user EMAIL, or --dry-run.");
      return printEntries(await read(invocation, choices), terminal);
    }
    const email = parseEmail(options.user);
    async function importTo(db: Database): Promise<void> {
      const user = await findUser(db, email);
      if (!user && !options.create) {
        const message =
          `There is no account for ${email}. Check the address, or give --create to make one.`;
        if (!isDryRun) throw new CommandError(message);
        terminal.note(message);
      }
      const stored = () => user ? eachRecord(db, user.id) : [];
      const reading = await read(invocation, { ...choices, stored });
      if (isDryRun) printEntries(reading, terminal);
      else await storeReading(db, email, reading, terminal);
    }
    // Only --create may make a new database: a wrong KV_PATH is a typo too.
    await (isDryRun || options.create
      ? withDatabase(environment, isDryRun ? "read" : "write", importTo)
      : changeDatabase(environment, importTo));
  },
};

type Choices = Omit<ImportOptions, "now">;

function choicesOf({ options }: Invocation): Choices {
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
  const encoding = encodingNamed(options.encoding);
  return {
    timeZone,
    dateOrder,
    encodingOf: () => encoding,
    keepWhole: options["keep-whole"] === true,
    skipUndated: options["skip-undated"] === true,
  };
}

function encodingNamed(label: unknown): string | undefined {
  try {
    return label === undefined
      ? undefined
      : new TextDecoder(`${label}`).encoding;
  } catch {
    throw new UsageError(`--encoding: "${label}" is not an encoding.`);
  }
}

async function read(
  { operands, terminal }: Invocation,
  choices: Choices,
): Promise<ImportReading> {
  const files = [];
  for (const path of operands) {
    for await (const file of filesAt(path)) files.push(file);
  }
  // Its parsers are large, and no other command should wait for them.
  const { readImport } = await import("@/lib/transfer/import.ts");
  const percent = terminal.track("Percent read");
  const reading = await readImport(files, {
    ...choices,
    now: Date.now(),
    onProgress(share) {
      while (percent.done < share * 100) percent.progress();
    },
  });
  describeReading(reading, choices, terminal);
  return reading;
}

function printEntries(
  { records, known }: ImportReading,
  terminal: Terminal,
): void {
  if (known.length > 0) {
    terminal.note(`Already there: ${plural(known.length, "record")}.`);
  }
  const entries = [...known, ...records]
    .sort((a, b) => a.started_at - b.started_at)
    .map(({ day, text }) => ({ day, text }));
  terminal.result(JSON.stringify(entries, null, 2));
}

async function storeReading(
  db: Database,
  email: string,
  reading: ImportReading,
  terminal: Terminal,
): Promise<void> {
  const { records, weapons, pieces, dayEndsAt, dailyGoal } = reading;
  if (records.length + reading.known.length + weapons.length === 0) return;
  if (!await findUser(db, email)) {
    terminal.note(`Creating an account for ${email}.`);
  }
  const user = await findOrCreateUser(db, email);
  const report = terminal.track("Records stored", records.length);
  let [added, known] = [0, reading.known.length];
  for (const batch of inGroups(records, MAX_BATCH_RECORDS)) {
    const results = await storeBatch(db, user, batch, { revives: true });
    results.forEach(({ status, error }, i) => {
      if (error) terminal.problem(`The entry of ${batch[i].day}: ${error}`);
      else if (status === 201) added++;
      else known++;
      report.progress();
    });
  }

  if (dayEndsAt !== undefined && user.day_ends_at === undefined) {
    await saveDay(db, user.id, { day_ends_at: dayEndsAt });
  }
  if (dailyGoal && !user.daily_goal_words) {
    await saveDay(db, user.id, { daily_goal_words: dailyGoal });
  }
  for (const piece of unnamedAmong(pieces, await listPieceNames(db, user.id))) {
    await savePieceName(db, user.id, piece.id, piece).catch((error) => {
      if (error.code !== "unknown_key") throw error;
      terminal.problem(`The name of the piece ${piece.id}: ${error.message}`);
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
    `Imported ${plural(added, "record")} for ${email}` +
      (known > 0 ? `; ${known} already there.` : "."),
  );
}
