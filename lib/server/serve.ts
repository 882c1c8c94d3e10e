import { MINUTE_MS } from "@/lib/range/time.ts";
import { createApp } from "./app.ts";
import { logRequests } from "./http/request_log.ts";
import { finishBackgroundWork, startBackgroundWork } from "./jobs/mod.ts";
import { OpenError, openKv } from "./kv/open.ts";
import { stopOnSignal } from "./ops/shutdown.ts";
import { loud, settingsWarnings } from "./ops/warnings.ts";
import { createServices, type Services } from "./services.ts";
import { type Environment, parseSettings, SettingsError } from "./settings.ts";
import { sweep } from "./sweep.ts";
import { unfinishedRestore } from "./upkeep/restore.ts";

/** Opens the database and serves the app until the process is stopped. */
export async function serve(
  environment: Environment,
  onStart?: (services: Services) => void,
): Promise<void> {
  const { host, port, kvPath } = parseSettings(environment);
  const kv = await openKv(kvPath);
  if (await unfinishedRestore({ kv, now: Date.now })) {
    throw new OpenError(
      "A restore into this database was cut off. Run it again.",
    );
  }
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
  onStart?.(services);

  const sweeper = setInterval(() => sweep(services), MINUTE_MS);
  startBackgroundWork(services);
  await server.finished;
  clearInterval(sweeper);
  await finishBackgroundWork(services);
  await services.errors.save().catch(() => {}); // They are in the log as well.
  kv.close();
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
