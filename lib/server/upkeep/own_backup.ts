/** A backup that the site takes by itself, into `BACKUP_DIR`. */
import { statSync } from "node:fs";
import type { Configured } from "../configured.ts";
import type { Progress } from "../store/store.ts";
import { createBackup } from "./backup.ts";
import { openFile } from "./file_range.ts";
import { backupPath, setFileTime, spareBytes } from "./folders.ts";
import { writeWhole } from "./partial_files.ts";
import type { Damage, Report } from "./report.ts";
import { checkBackup } from "./restore.ts";
import type { KeptBackup } from "./retention.ts";

const BYTES_BETWEEN_LOOKS = 1024 * 1024;

/** The file gets its name only once it has been read back to its end. */
export async function takeOwnBackup(
  site: Configured,
  { progress = () => {}, isBeforeUpgrade = false }: {
    progress?: Progress;
    isBeforeUpgrade?: boolean;
  },
): Promise<KeptBackup & { damaged: Damage[] }> {
  const at = site.now();
  const path = backupPath(site.settings, { at, isBeforeUpgrade });
  const damaged: Damage[] = [];
  const problem: Report["problem"] = (message, row) =>
    void damaged.push({ message, row });
  const chunks = whileThereIsRoom(
    site,
    createBackup(site, { progress, problem }),
  );
  await writeWhole(path, chunks, {
    async beforeNaming(partial) {
      await using file = await openFile(partial);
      await checkBackup(file, progress);
      setFileTime(partial, at);
    },
  });
  return { path, at, bytes: statSync(path).size, isBeforeUpgrade, damaged };
}

/** A backup must never be what stops writers from saving. */
async function* whileThereIsRoom(
  { settings }: Configured,
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let sinceLook = 0;
  for await (const chunk of chunks) {
    sinceLook += chunk.length;
    if (sinceLook > BYTES_BETWEEN_LOOKS) {
      sinceLook = 0;
      if (spareBytes(settings) < 0) throw new Error("the disk is nearly full");
    }
    yield chunk;
  }
}
