import { createBackup } from "@/lib/server/upkeep/backup.ts";
import { BACKUP_SIGNATURE } from "@/lib/server/upkeep/backup_file.ts";
import { openFile } from "@/lib/server/upkeep/file_range.ts";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import { type Command, withAnyDatabase, withDatabase } from "./command.ts";
import { writeOutput } from "./output_file.ts";
import { counted } from "./terminal.ts";

export const backup: Command = {
  usage: "FILE",
  summary: "Copy the database to one file. The server may keep running.",
  operands: { min: 1, max: 1 },
  async run({ operands: [path], environment, terminal }) {
    const report = terminal.track("Entries copied");
    await withDatabase(
      environment,
      "read",
      (db) => writeOutput(path, BACKUP_SIGNATURE, createBackup(db, report)),
    );
    const entries = counted(report.done, "entry", "entries");
    terminal.result(`Backed up ${entries} to ${path}.`);
  },
};

export const restore: Command = {
  usage: "FILE",
  summary: "Check a backup, then fill an empty database from it.",
  operands: { min: 1, max: 1 },
  options: {
    force: { type: "boolean", help: "erase what the database holds first" },
    "dry-run": { type: "boolean", help: "only check that the backup is whole" },
  },
  async run({ operands: [path], options, environment, terminal }) {
    await using file = await openFile(path);
    terminal.note(`Checking ${path}`);
    const checked = await checkBackup(file);
    if (options["dry-run"]) {
      const entries = counted(checked.entries, "entry", "entries");
      return terminal.result(`${path} is whole, and holds ${entries}.`);
    }
    const report = terminal.track("Entries restored", checked.entries);
    const force = options.force === true;
    await withAnyDatabase(
      environment,
      "write",
      (db) => restoreBackup(db, checked, { force, report }),
    );
    const entries = counted(report.done, "entry", "entries");
    terminal.result(`Restored ${entries} from ${path}.`);
  },
};
