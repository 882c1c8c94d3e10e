import { isTimeZone } from "@/lib/record/days.ts";
import { MAX_WEAPON_BYTES } from "@/lib/record/weapon.ts";
import { saveDayEnd } from "@/lib/server/accounts/me.ts";
import { findOrCreateUser, findUser } from "@/lib/server/accounts/users.ts";
import { inGroups } from "@/lib/server/pacing.ts";
import { findHeads } from "@/lib/server/records/heads.ts";
import { listPieceNames, savePieceName } from "@/lib/server/records/pieces.ts";
import { MAX_BATCH_RECORDS } from "@/lib/server/records/schemas.ts";
import { storeBatch } from "@/lib/server/records/submit.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { importWeapons, weaponRequest } from "@/lib/server/weapons.ts";
import type { ImportOptions, ImportReading } from "@/lib/transfer/import.ts";
import { unnamedAmong } from "@/lib/transfer/piece_names.ts";
import {
  type Command,
  type Invocation,
  parseEmail,
  UsageError,
  withDatabase,
} from "./command.ts";
import { filesAt } from "./import_files.ts";
import { describeReading } from "./import_notes.ts";
import { counted, type Terminal } from "./terminal.ts";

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
    if (options["dry-run"]) {
      const { records, known } = await read(invocation);
      if (known > 0) {
        terminal.note(`Already there: ${counted(known, "record")}.`);
      }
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

function choicesOf({ options }: Invocation): Omit<ImportOptions, "now"> {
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

/** Which of the ids are in the account, if one is named. */
function knownTo(
  { options, environment }: Invocation,
): ImportOptions["findKnown"] {
  if (typeof options.user !== "string") return;
  const email = parseEmail(options.user);
  const access = options["dry-run"] ? "read" : "write";
  return async (ids) =>
    ids.length === 0
      ? []
      : await withDatabase(environment, access, (db) =>
        storedIds(db, email, ids));
}

async function storedIds(
  db: Database,
  email: string,
  ids: string[],
): Promise<string[]> {
  const user = await findUser(db, email);
  if (!user) return [];
  const stored: string[] = [];
  for (const batch of inGroups(ids, MAX_BATCH_RECORDS)) {
    const heads = await findHeads(db, user.id, batch);
    stored.push(...batch.filter((_, i) => heads[i]));
  }
  return stored;
}

async function read(invocation: Invocation): Promise<ImportReading> {
  const { operands, terminal } = invocation;
  const choices = { ...choicesOf(invocation), findKnown: knownTo(invocation) };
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

async function storeReading(
  db: Database,
  email: string,
  { records, weapons, pieces, dayEndsAt }: ImportReading,
  terminal: Terminal,
): Promise<void> {
  if (!await findUser(db, email)) {
    terminal.note(`Creating an account for ${email}.`);
  }
  const user = await findOrCreateUser(db, email);
  const report = terminal.track("Records stored", records.length);
  let [added, known] = [0, 0];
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
    await saveDayEnd(db, user.id, dayEndsAt);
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
    `Imported ${counted(added, "record")} for ${email}` +
      (known > 0 ? `; ${known} already there.` : "."),
  );
}
