/** Stopping within two seconds, whatever clients and the database do. */
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import config from "@/fresh.config.ts";
import { type RequestHandler, withDefaultHeaders } from "@/lib/host/app.ts";
import { ApiError } from "@/lib/server/errors.ts";

/** Resolves at the first SIGTERM or SIGINT. Later ones change nothing. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    // Ctrl-C arrives more than once: from the terminal, and from each launcher.
    process.on("SIGINT", () => resolve());
    if (process.platform !== "win32") process.on("SIGTERM", () => resolve());
  });
}

/** Whether `work` ended in time. If not, it is left running. */
export function endsWithin(
  ms: number,
  work: Promise<unknown>,
): Promise<boolean> {
  return Promise.race([work.then(() => true, () => true), sleep(ms, false)]);
}

/**
 * Lets requests through to `handle` until `close`, which waits for the answers to
 * those in hand. Closing the server first would cut off their half-read bodies.
 */
export function gate(
  handle: RequestHandler,
): { handle: RequestHandler; close(): Promise<unknown> } {
  const inHand = new Set<Promise<Response>>();
  let isClosed = false;
  return {
    handle(req, info) {
      if (isClosed) return Promise.resolve(refusal());
      const answer = handle(req, info).finally(() => inHand.delete(answer));
      inHand.add(answer);
      return answer;
    },
    close() {
      isClosed = true;
      return Promise.allSettled(inHand);
    },
  };
}

function refusal(): Response {
  const message = "The server is stopping. Try again shortly.";
  const response = new ApiError(503, "stopping", message, {
    retryAfterSeconds: 5,
  }).toResponse();
  return withDefaultHeaders(response, config.headers);
}
