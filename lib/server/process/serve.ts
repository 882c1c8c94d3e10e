import manifest from "@/_fresh/manifest.ts";
import { MINUTE_MS } from "@/lib/record/time.ts";
import { createApp } from "@/lib/server/app.ts";
import { boundReplies } from "@/lib/server/http/reply_room.ts";
import { logRequests } from "@/lib/server/http/request_log.ts";
import {
  finishBackgroundWork,
  startBackgroundWork,
} from "@/lib/server/agents/jobs/mod.ts";
import { consoleLog } from "@/lib/server/log.ts";
import { loud, settingsWarnings } from "@/lib/server/ops/warnings.ts";
import { createServices } from "@/lib/server/services.ts";
import {
  type Environment,
  parseSettings,
  SettingsError,
} from "@/lib/server/settings.ts";
import { createSweeper } from "@/lib/server/sweep.ts";
import { openSite } from "@/lib/server/upkeep/open_site.ts";
import { Upkeep } from "@/lib/server/upkeep/schedule.ts";
import type { RequestHandler } from "@/lib/host/app.ts";
import { type Listener, RUNTIME } from "./runtime.ts";
import { endsWithin, gate, stopSignal } from "./shutdown.ts";

/** A stop takes under 2 s: this long for the work in hand, then this long to close. */
const STOP_MS = { work: 1500, closing: 250 };

/**
 * Opens the database and serves the app until a signal; then the caller must exit.
 * It sweeps every minute, unless it is given a cron to hand the sweep to.
 */
export async function serve(
  environment: Environment,
  toCron?: (sweep: () => Promise<void>) => void,
): Promise<void> {
  const settings = parseSettings(environment);
  const { host, port } = settings;
  const { kv } = await openSite(
    settings,
    "write",
    consoleLog(settings.secrets),
  );
  const server = await listen(host, port, (req, info) => app(req, info))
    .catch(async (error) => {
      await kv.close();
      throw error;
    });
  // With PORT=0 the default APP_URL is known only now.
  const PORT = String(port || server.port);
  const services = createServices(parseSettings({ ...environment, PORT }), kv);
  const { log } = services;
  const requests = gate(createApp(services));
  const app = logRequests(boundReplies(requests.handle), log);
  const stopped = stopSignal();
  for (const warning of settingsWarnings(services.settings)) {
    log.warn(loud(warning));
  }
  log.info(`Firewriter is at ${services.settings.appUrl}`);

  const sweep = createSweeper(services);
  toCron?.(sweep);
  const sweeper = toCron ? undefined : setInterval(sweep, MINUTE_MS);
  services.reflections.useThreads(new URL("..", manifest.staticRoot));
  startBackgroundWork(services);
  const upkeep = new Upkeep(services);
  upkeep.start();
  await stopped;
  log.info("Stopping: finishing the requests in hand.");
  clearInterval(sweeper);
  const work = Promise.allSettled([
    finishBackgroundWork(services),
    services.rooms.stop(),
    requests.close().then(() => Promise.all([server.close(), upkeep.stop()])),
  ]);
  if (!await endsWithin(STOP_MS.work, work)) {
    log.warn("Stopping without waiting for the rest.");
  }
  const closing = services.errors.save().finally(() => kv.close());
  await endsWithin(STOP_MS.closing, closing);
}

async function listen(
  hostname: string,
  port: number,
  handle: RequestHandler,
): Promise<Listener> {
  const runtime =
    await (RUNTIME === "deno" ? import("./deno.ts") : import("./node.ts"));
  return runtime.listen({ hostname, port }, handle).catch((error) => {
    throw new SettingsError(
      `HOST and PORT: cannot listen on ${hostname}:${port}: ${error.message}`,
    );
  });
}
