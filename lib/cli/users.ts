import { eraseUser, resumeErasures } from "@/lib/server/whole_account/erase.ts";
import { exportUser } from "@/lib/server/whole_account/export.ts";
import { findUser, type User } from "@/lib/server/accounts/users.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { databaseFolder } from "@/lib/server/upkeep/folders.ts";
import {
  changeDatabase,
  type Command,
  CommandError,
  parseEmail,
  withDatabase,
} from "./command.ts";
import { writeOutput } from "./output_file.ts";

const ZIP_SIGNATURE = "PK";

async function knownUser(db: Database, email: string): Promise<User> {
  const user = await findUser(db, email);
  if (!user) throw new CommandError(`No account has the address ${email}.`);
  return user;
}

export const exportUserCommand: Command = {
  usage: "EMAIL FILE",
  summary: "Write a ZIP of everything that one writer has stored.",
  operands: { min: 2, max: 2 },
  async run({ operands: [address, path], environment, terminal }) {
    const email = parseEmail(address);
    await withDatabase(environment, "read", async (db) => {
      const user = await knownUser(db, email);
      const { progress } = terminal.track("Records read (each twice)");
      await writeOutput(
        path,
        ZIP_SIGNATURE,
        await exportUser(db, user, progress),
        { siteFolder: databaseFolder(db.settings) },
      );
    });
    terminal.result(`Exported ${email} to ${path}.`);
  },
};

export const deleteUserCommand: Command = {
  usage: "EMAIL",
  summary: "Erase an account and all that it holds.",
  operands: { min: 1, max: 1 },
  async run({ operands: [address], environment, terminal }) {
    const email = parseEmail(address);
    await changeDatabase(environment, async (db) => {
      await resumeErasures(db);
      const user = await knownUser(db, email);
      terminal.note(`Erasing ${email}`);
      await eraseUser(db, user);
    });
    terminal.result(`Erased ${email}.`);
  },
};
