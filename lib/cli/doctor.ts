import { plural } from "@/lib/record/numbers.ts";
import { needsMigration } from "@/lib/server/migrations/mod.ts";
import { settingsWarnings } from "@/lib/server/ops/warnings.ts";
import { parseSettings } from "@/lib/server/settings.ts";
import { examineDatabase } from "@/lib/server/upkeep/doctor.ts";
import { type Command, withDatabase } from "./command.ts";

export const doctor: Command = {
  usage: "",
  summary: "Check the settings, the database, every record and the indexes.",
  operands: { min: 0, max: 0 },
  async run({ environment, terminal }) {
    for (const warning of settingsWarnings(parseSettings(environment))) {
      terminal.note(`Warning: ${warning}`);
    }
    terminal.result("The settings are valid.");

    const { progress } = terminal.track("Keys checked");
    const { problems, records, totalsSkipped } = await withDatabase(
      environment,
      "read",
      async (site) =>
        examineDatabase(site, progress, {
          awaitsMigration: await needsMigration(site),
        }),
    );
    for (const problem of problems) terminal.problem(problem);
    if (totalsSkipped) {
      terminal.note(`Totals were not compared, because ${totalsSkipped}.`);
    }
    const found = problems.length === 0
      ? "no problem"
      : plural(problems.length, "problem");
    terminal.result(
      `Checked ${plural(records, "record")} and found ${found}.`,
    );
  },
};
