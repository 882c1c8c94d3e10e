import { OpenError } from "@/lib/server/kv/open.ts";
import { serve } from "@/lib/server/serve.ts";
import { readEnvironment, SettingsError } from "@/lib/server/settings.ts";

try {
  await serve(readEnvironment());
} catch (error) {
  const isOwnersToFix = error instanceof SettingsError ||
    error instanceof OpenError;
  console.error(isOwnersToFix ? error.message : error);
  Deno.exit(1);
}
