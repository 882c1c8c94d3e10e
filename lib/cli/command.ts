/** What the commands share. */
import type { ParseArgsConfig } from "node:util";
import type { Configured } from "@/lib/server/configured.ts";
import { emailSchema } from "@/lib/server/email_address.ts";
import { consoleLog } from "@/lib/server/log.ts";
import { type Environment, parseSettings } from "@/lib/server/settings.ts";
import { isDamage } from "@/lib/server/store/kv.ts";
import type { Access } from "@/lib/server/store/store.ts";
import { AccountsKeeper } from "@/lib/server/upkeep/accounts_file.ts";
import { openSite, withAdvice } from "@/lib/server/upkeep/open_site.ts";
import type { Terminal } from "./terminal.ts";

export interface Invocation {
  operands: string[];
  options: Record<string, string | boolean | undefined>;
  environment: Environment;
  terminal: Terminal;
}

export interface Command {
  /** What follows the command's name in its usage line. */
  usage: string;
  summary: string;
  operands: { min: number; max: number };
  options?: Record<
    string,
    NonNullable<ParseArgsConfig["options"]>[string] & { help: string }
  >;
  run(invocation: Invocation): Promise<void>;
}

/** The command was typed wrongly. */
export class UsageError extends Error {}

/** The command could not be done, for a reason that its message gives. */
export class CommandError extends Error {}

export function parseEmail(text: string): string {
  const { data } = emailSchema.safeParse(text);
  if (!data) throw new UsageError(`"${text}" is not an email address.`);
  return data;
}

/** Runs `work` on the configured database, which must be whole, and closes it. */
export async function withDatabase<T>(
  environment: Environment,
  access: Access,
  work: (site: Configured) => Promise<T>,
): Promise<T> {
  const site = await openSite(parseSettings(environment), access, {
    info: console.error,
  });
  const accounts = new AccountsKeeper(site, consoleLog(site.settings.secrets));
  try {
    return await work(site);
  } catch (error) {
    throw isDamage(error) ? withAdvice(site.settings, error) : error;
  } finally {
    await accounts.stop();
    await site.kv.close();
  }
}

/** Like `withDatabase` to write, but a wrong `KV_PATH` does not become a new database. */
export async function changeDatabase<T>(
  environment: Environment,
  work: (site: Configured) => Promise<T>,
  access: Access = "write",
): Promise<T> {
  await withDatabase(environment, "read", () => Promise.resolve());
  return withDatabase(environment, access, work);
}
