/** What the commands share. */
import type { ParseArgsConfig } from "node:util";
import { emailSchema } from "@/lib/server/email_address.ts";
import { type Environment, parseSettings } from "@/lib/server/settings.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { refuseHalfRestored } from "@/lib/server/upkeep/restore.ts";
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
export function withDatabase<T>(
  environment: Environment,
  access: "read" | "write",
  work: (db: Database) => Promise<T>,
): Promise<T> {
  return withAnyDatabase(environment, access, async (db) => {
    await refuseHalfRestored(db);
    return work(db);
  });
}

/** The same to write, where a wrong `KV_PATH` must not become an empty database. */
export async function changeDatabase<T>(
  environment: Environment,
  work: (db: Database) => Promise<T>,
): Promise<T> {
  await withDatabase(environment, "read", () => Promise.resolve());
  return withDatabase(environment, "write", work);
}

/** Like `withDatabase`, even if a restore into it was cut off. */
export async function withAnyDatabase<T>(
  environment: Environment,
  access: "read" | "write",
  work: (db: Database) => Promise<T>,
): Promise<T> {
  const kv = await openKv(parseSettings(environment).kvPath, access);
  try {
    return await work({ kv, now: Date.now });
  } finally {
    await kv.close();
  }
}
