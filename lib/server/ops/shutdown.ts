import type { Log } from "../log.ts";

/** Twice the database's deadline. Only a stalled client takes longer. */
const GRACE_MS = 10_000;

/** On SIGTERM or SIGINT, takes no new request and finishes those in hand. */
export function stopOnSignal(server: Deno.HttpServer, log: Log): void {
  let isStopping = false;
  const stop = (): void => {
    // Ctrl-C arrives more than once: from the terminal, and from each launcher.
    if (isStopping) return;
    isStopping = true;
    log.info("Stopping: finishing the requests in hand.");
    server.shutdown();
    Deno.unrefTimer(Number(setTimeout(() => {
      log.warn(`Stopped with work unfinished after ${GRACE_MS / 1000} s.`);
      Deno.exit(0);
    }, GRACE_MS)));
  };
  Deno.addSignalListener("SIGINT", stop);
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", stop);
}
