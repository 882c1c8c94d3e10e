import { MINUTE_MS } from "@/lib/record/time.ts";
import { createApp } from "@/lib/server/app.ts";
import { logRequests } from "@/lib/server/http/request_log.ts";
import {
  finishBackgroundWork,
  startBackgroundWork,
} from "@/lib/server/agents/jobs/mod.ts";
import { openKv } from "@/lib/server/store/open.ts";
import { stopOnSignal } from "./shutdown.ts";
import { loud, settingsWarnings } from "@/lib/server/ops/warnings.ts";
import { createServices, type Services } from "@/lib/server/services.ts";
import {
  type Environment,
  parseSettings,
  SettingsError,
} from "@/lib/server/settings.ts";
import { sweep } from "@/lib/server/sweep.ts";
import { refuseHalfRestored } from "@/lib/server/upkeep/restore.ts";

/**
 * Opens the database and serves the app until the process is stopped. It sweeps
 * every minute, unless it is given a cron to hand its services to.
 */
export async function serve(
  environment: Environment,
  toCron?: (services: Services) => void,
): Promise<void> {
  const { host, port, kvPath } = parseSettings(environment);
  const kv = await openKv(kvPath);
  await refuseHalfRestored({ kv, now: Date.now });
  const server = listen(host, port, (req, info) => app(req, info));
  // With PORT=0 the default APP_URL is known only now.
  const PORT = String(port || server.addr.port);
  const services = createServices(parseSettings({ ...environment, PORT }), kv);
  const { log } = services;
  const app = logRequests(stopOnSignal(server, createApp(services), log), log);
  for (const warning of settingsWarnings(services.settings)) {
    log.warn(loud(warning));
  }
  log.info(`Firewriter is at ${services.settings.appUrl}`);

  toCron?.(services);
  const sweeper = toCron
    ? undefined
    : setInterval(() => sweep(services), MINUTE_MS);
  startBackgroundWork(services);
  await server.finished;
  clearInterval(sweeper);
  await finishBackgroundWork(services);
  await services.errors.save().catch(() => {}); // They are in the log as well.
  await kv.close();
}

function listen(
  hostname: string,
  port: number,
  handler: Deno.ServeHandler<Deno.NetAddr>,
): Deno.HttpServer<Deno.NetAddr> {
  try {
    return Deno.serve({ hostname, port, onListen() {} }, handler);
  } catch (error) {
    throw new SettingsError(
      `HOST and PORT: cannot listen on ${hostname}:${port}: ${
        (error as Error).message
      }`,
    );
  }
}
