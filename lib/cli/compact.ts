import { resumeErasures } from "@/lib/server/whole_account/erase.ts";
import { resumeAgentErasures } from "@/lib/server/agents/jobs/erasure.ts";
import { describeError } from "@/lib/server/log.ts";
import { parseSettings } from "@/lib/server/settings.ts";
import { sweepOrphans } from "@/lib/server/store/attachments.ts";
import { compactDatabase } from "@/lib/server/store/compact.ts";
import { changeDatabase, type Command, CommandError } from "./command.ts";

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

export const compact: Command = {
  usage: "",
  summary: "Rewrite the database's files, leaving out all that was deleted.",
  operands: { min: 0, max: 0 },
  async run({ environment, terminal }) {
    await changeDatabase(environment, async (db) => {
      await resumeErasures(db);
      await resumeAgentErasures(db);
      await sweepOrphans(db);
    });
    const { before, after, caveat } = await compactDatabase(
      parseSettings(environment).kvPath,
      terminal.track("Keys copied").progress,
    ).catch((error) => {
      throw new CommandError(
        `The database was not compacted: ${describeError(error)}`,
      );
    });
    const [from, to] = [before, after].map(megabytes);
    terminal.result(`Compacted the database from ${from} to ${to}.`);
    if (caveat) terminal.note(caveat);
  },
};
