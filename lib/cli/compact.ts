import { resumeAgentErasures } from "@/lib/server/agents/jobs/erasure.ts";
import type { Configured } from "@/lib/server/configured.ts";
import { describeError } from "@/lib/server/log.ts";
import { isFilePath, isPostgresUrl } from "@/lib/server/store/address.ts";
import { sweepOrphans } from "@/lib/server/store/attachments.ts";
import { sizeOf } from "@/lib/server/store/file/files.ts";
import { resumeErasures } from "@/lib/server/whole_account/erase.ts";
import { changeDatabase, type Command, CommandError } from "./command.ts";
import type { Terminal } from "./terminal.ts";

const LOG_CAVEAT =
  "PostgreSQL's write-ahead log may hold deleted text until it is " +
  "written over. To clear it too, set wal_recycle=off and compact as a superuser, " +
  "with no replication slot, archiver or wal_keep_size holding it back.";

export const compact: Command = {
  usage: "",
  summary: "Rewrite the database's files, leaving out all that was deleted.",
  operands: { min: 0, max: 0 },
  async run({ environment, terminal }) {
    const sizes = await changeDatabase(environment, async (site) => {
      await resumeErasures(site);
      await resumeAgentErasures(site);
      await sweepOrphans(site);
      return rewrite(site, terminal).catch((error) => {
        throw new CommandError(
          `The database was not compacted: ${describeError(error)}`,
        );
      });
    });
    const [from, to] = sizes.map((bytes) => `${(bytes / 1e6).toFixed(1)} MB`);
    terminal.result(`Compacted the database from ${from} to ${to}.`);
  },
};

/** Returns the database's size in bytes, before and after. */
async function rewrite(
  { kv, now, settings: { kvPath } }: Configured,
  terminal: Terminal,
): Promise<number[]> {
  if (isPostgresUrl(kvPath)) {
    const { compactPostgres } = await import(
      "@/lib/server/store/postgres/compact.ts"
    );
    const { before, after, isLogClean } = await compactPostgres(kvPath!);
    if (!isLogClean) terminal.note(LOG_CAVEAT);
    return [before, after];
  }
  if (!isFilePath(kvPath)) {
    throw new Error(
      "only a file or PostgreSQL can be. For a denokv server, stop it and compact its file.",
    );
  }
  const before = sizeOf(kvPath)!;
  await kv.store.clearDeleted!(now, terminal.track("Keys copied").progress);
  return [before, sizeOf(kvPath)!];
}
