/** Serving on Deno. */
import type { Listen } from "./runtime.ts";

// deno-lint-ignore require-await -- a port that is taken rejects, as on Node
export const listen: Listen = async (address, handle) => {
  const server = Deno.serve({ ...address, onListen() {} }, handle);
  return { port: server.addr.port, close: () => server.shutdown() };
};

/**
 * Deno Deploy stops an idle instance with its timers, and wakes one for a cron.
 * It finds only crons that are registered at the top level, before serving.
 */
export function everyMinute(name: string, work: () => Promise<void>): void {
  Deno.cron(name, "* * * * *", work);
}
