/**
 * `permissions.ts BUILT_FOLDER ENTRY [ARGS]` prints the arguments with which
 * `deno run` starts ENTRY under the narrowest permissions, NUL between them.
 */
import { resolve } from "node:path";
import {
  commandPermissions,
  HEAP_FLAGS,
  pullPermissions,
  serverPermissions,
} from "@/lib/server/process/permissions.ts";
import {
  type Environment,
  parseSettings,
  readEnvironment,
  type Settings,
} from "@/lib/server/settings.ts";

function readSettings(changes: Environment = {}): Settings | undefined {
  try {
    return parseSettings({ ...readEnvironment(), ...changes });
  } catch {
    return undefined; // The entry reads them again, and explains.
  }
}

const [builtFolder, entry, ...args] = Deno.args;
const movedTo = args[0] === "move"
  ? readSettings({ KV_PATH: args[1] })
  : undefined;
const permissions = (args[0] ?? "serve") === "serve"
  ? serverPermissions(readSettings(), resolve(builtFolder))
  : args[0] === "pull"
  ? pullPermissions(args.slice(1), builtFolder)
  : commandPermissions(
    [readSettings(), movedTo].filter((one) => one !== undefined),
  );
const output = ["--no-prompt", HEAP_FLAGS, ...permissions, entry].join("\0");
await new Blob([output]).stream().pipeTo(Deno.stdout.writable);
