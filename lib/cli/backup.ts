import { renameSync, statSync } from "node:fs";
import { plural } from "@/lib/record/numbers.ts";
import { sizeOf } from "@/lib/server/store/file/files.ts";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import { BACKUP_SIGNATURE } from "@/lib/server/upkeep/backup_file.ts";
import { openFile } from "@/lib/server/upkeep/file_range.ts";
import { databaseFolder } from "@/lib/server/upkeep/folders.ts";
import { checkBackup } from "@/lib/server/upkeep/restore.ts";
import { isFarSmaller } from "@/lib/server/upkeep/retention.ts";
import { type Command, withDatabase } from "./command.ts";
import { writeOutput } from "./output_file.ts";

export const backup: Command = {
  usage: "FILE",
  summary: "Copy the database to one file. The server may keep running.",
  operands: { min: 1, max: 1 },
  async run({ operands: [path], environment, terminal }) {
    const report = terminal.track("Entries copied");
    const beforeNaming = async (partial: string): Promise<void> => {
      await using file = await openFile(partial);
      await checkBackup(file);
      if (!isFarSmaller(statSync(partial).size, sizeOf(path) ?? 0)) return;
      const earlier = path.replace(/(\.backup)?$/, ".earlier$1");
      renameSync(path, earlier);
      terminal.note(
        `The earlier backup is far larger, so it stays as ${earlier}.`,
      );
    };
    await withDatabase(
      environment,
      "read",
      (site) =>
        writeOutput(path, BACKUP_SIGNATURE, createBackup(site, report), {
          siteFolder: databaseFolder(site.settings),
          beforeNaming,
        }),
    );
    const entries = plural(report.done, "entry", "entries");
    terminal.result(`Backed up ${entries} to ${path}.`);
  },
};
