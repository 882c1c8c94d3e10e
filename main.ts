import process from "node:process";
import { everyMinute } from "@/lib/server/process/deno.ts";
import { serve } from "@/lib/server/process/serve.ts";
import { readEnvironment, SettingsError } from "@/lib/server/settings.ts";
import { OpenError } from "@/lib/server/store/open.ts";

const started = Promise.withResolvers<() => Promise<void>>();
everyMinute("sweep", () => started.promise.then((sweep) => sweep()));

try {
  await serve(readEnvironment(), started.resolve);
  process.exit(0); // The cron would keep the process alive.
} catch (error) {
  const isOwnersToFix = error instanceof SettingsError ||
    error instanceof OpenError;
  console.error(isOwnersToFix ? error.message : error);
  process.exit(1);
}
