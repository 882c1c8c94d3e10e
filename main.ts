import { OpenError } from "@/lib/server/store/open.ts";
import { serve } from "@/lib/server/process/serve.ts";
import type { Services } from "@/lib/server/services.ts";
import { readEnvironment, SettingsError } from "@/lib/server/settings.ts";
import { sweep } from "@/lib/server/sweep.ts";

// Deno Deploy stops an idle instance with its timers, and wakes one for a cron.
// It finds only crons that are registered at the top level, before serving.
const started = Promise.withResolvers<Services>();
Deno.cron("sweep", "* * * * *", () => started.promise.then(sweep));

try {
  await serve(readEnvironment(), started.resolve);
  Deno.exit(0); // The cron would keep the process alive.
} catch (error) {
  const isOwnersToFix = error instanceof SettingsError ||
    error instanceof OpenError;
  console.error(isOwnersToFix ? error.message : error);
  Deno.exit(1);
}
