import { inspect, parseArgs } from "node:util";
import { ApiError } from "@/lib/server/errors.ts";
import { describeError } from "@/lib/server/log.ts";
import {
  type Environment,
  readEnvironment,
  SettingsError,
} from "@/lib/server/settings.ts";
import { OpenError } from "@/lib/server/store/open.ts";
import { RestoreError } from "@/lib/server/upkeep/backup_file.ts";
import { ExportCutShort } from "@/lib/transfer/export.ts";
import { backup } from "./backup.ts";
import {
  type Command,
  CommandError,
  type Invocation,
  UsageError,
} from "./command.ts";
import { compact } from "./compact.ts";
import { doctor } from "./doctor.ts";
import { importCommand } from "./import.ts";
import { move } from "./move.ts";
import { pull } from "./pull/command.ts";
import { restore } from "./restore.ts";
import { type Streams, Terminal } from "./terminal.ts";
import { deleteUserCommand, exportUserCommand } from "./users.ts";

const serve: Command = {
  usage: "",
  summary: "Serve the app. This is the default.",
  operands: { min: 0, max: 0 },
  // The other commands have no use for the pages, and start faster without.
  run: async ({ environment }) =>
    (await import("@/lib/server/process/serve.ts")).serve(environment),
};

export const COMMANDS: Record<string, Command> = {
  serve,
  backup,
  restore,
  move,
  "export-user": exportUserCommand,
  "delete-user": deleteUserCommand,
  import: importCommand,
  pull,
  doctor,
  compact,
};

const EXIT = { done: 0, failed: 1, usage: 2 };

/** Errors whose message is all that the owner needs. Others show their stack. */
const EXPECTED = [
  CommandError,
  SettingsError,
  OpenError,
  RestoreError,
  ApiError,
  ExportCutShort,
];

/** Runs the `firewriter` command, and returns its exit code. */
export async function runCli(
  args: string[],
  { environment, streams = { out: console.log, err: console.error } }: {
    environment?: Environment;
    streams?: Streams;
  } = {},
): Promise<number> {
  const terminal = new Terminal(streams);
  const [name = "serve", ...rest] = args;
  if (name === "help" || args.includes("--help") || args.includes("-h")) {
    terminal.result(help(name === "help" ? rest[0] : name));
    return EXIT.done;
  }
  try {
    if (!Object.hasOwn(COMMANDS, name)) {
      throw new UsageError(`There is no command "${name}".`);
    }
    await COMMANDS[name].run({
      ...parse(COMMANDS[name], rest),
      environment: environment ?? readEnvironment(),
      terminal,
    });
    return terminal.problems > 0 ? EXIT.failed : EXIT.done;
  } catch (error) {
    const isUsage = error instanceof UsageError;
    terminal.note(
      isUsage ? `${error.message}\n\n${help(name)}` : explain(error),
    );
    return isUsage ? EXIT.usage : EXIT.failed;
  }
}

function parse(
  { options, operands: { min, max } }: Command,
  args: string[],
): Pick<Invocation, "operands" | "options"> {
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(describeError(error).split(". ")[0] + ".");
  }
  const operands = parsed.positionals;
  if (operands.length < min) throw new UsageError("An argument is missing.");
  if (operands.length > max) {
    throw new UsageError(`The argument "${operands[max]}" is one too many.`);
  }
  return { operands, options: parsed.values as Invocation["options"] };
}

function explain(error: unknown): string {
  const { code, message } = Object(error) as NodeJS.ErrnoException;
  if (/^E[A-Z]+$/.test(code ?? "")) {
    return message.replace(/^E[A-Z]+: (.)/, (_, first) => first.toUpperCase());
  }
  return EXPECTED.some((kind) => error instanceof kind)
    ? describeError(error)
    : inspect(error);
}

/** The help for one command, or for all if there is none of this name. */
function help(name = ""): string {
  if (!Object.hasOwn(COMMANDS, name)) {
    const rows = Object.entries(COMMANDS)
      .map(([name, { usage, summary }]) => [`${name} ${usage}`, summary]);
    return [
      "Usage: firewriter [COMMAND]",
      table(rows),
      "Settings come from the environment or .env; KV_PATH names the database.\n" +
      "firewriter COMMAND --help lists a command's options.",
    ].join("\n\n");
  }
  const { usage, summary, options = {} } = COMMANDS[name];
  const rows = Object.entries(options).map(([flag, { type, help }]) => [
    `--${flag}${type === "string" ? " VALUE" : ""}`,
    help,
  ]);
  return [`Usage: firewriter ${name} ${usage}`.trim(), summary, table(rows)]
    .filter(Boolean).join("\n\n");
}

function table(rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)
    .join("\n");
}
