import config from "@/fresh.config.ts";
import { type RequestHandler, withDefaultHeaders } from "@/lib/host/app.ts";
import { ApiError } from "@/lib/server/errors.ts";
import type { Log } from "@/lib/server/log.ts";

/** Twice the database's deadline. Only a stalled client takes longer. */
const GRACE_MS = 10_000;

/**
 * Wraps `handle` so that SIGTERM or SIGINT refuses new requests, finishes those
 * in hand, and only then shuts `server` down: that cuts off half-read bodies.
 */
export function stopOnSignal(
  server: Deno.HttpServer,
  handle: RequestHandler,
  log: Log,
): RequestHandler {
  const inHand = new Set<Promise<Response>>();
  let isStopping = false;

  const stop = async (): Promise<void> => {
    // Ctrl-C arrives more than once: from the terminal, and from each launcher.
    if (isStopping) return;
    isStopping = true;
    log.info("Stopping: finishing the requests in hand.");
    Deno.unrefTimer(Number(setTimeout(() => giveUp(log), GRACE_MS)));
    await Promise.allSettled(inHand);
    await server.shutdown();
  };
  Deno.addSignalListener("SIGINT", stop);
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", stop);

  return (req, info) => {
    if (isStopping) return Promise.resolve(refusal());
    const answer = handle(req, info).finally(() => inHand.delete(answer));
    inHand.add(answer);
    return answer;
  };
}

function refusal(): Response {
  const message = "The server is stopping. Try again shortly.";
  const response = new ApiError(503, "stopping", message, {
    retryAfterSeconds: 5,
  }).toResponse();
  return withDefaultHeaders(response, config.headers);
}

function giveUp(log: Log): void {
  log.warn(`Stopped with work unfinished after ${GRACE_MS / 1000} s.`);
  Deno.exit(0);
}
