/** One line a request. It leaves out the query, where tokens and searches travel. */
import type { RequestHandler } from "@/lib/host/app.ts";
import { type Log, shortenIds } from "../log.ts";

const MAX_PATH_LENGTH = 120;
/** Every open page asks for changes, and every seat reports, every few seconds. */
const ROUTINE = / (GET \/api\/changes|PUT \/api\/rooms\/[^/]+\/seat)$/;

const requestIds = new WeakMap<Request, string>();

/** `3f9a1c07 GET /api/sessions`: how every line about this request begins. */
export function describeRequest(req: Request): string {
  const path = shortenIds(new URL(req.url).pathname).slice(0, MAX_PATH_LENGTH);
  return `${requestIds.get(req) ?? "-"} ${req.method} ${path}`;
}

export function logRequests(handle: RequestHandler, log: Log): RequestHandler {
  // Many agents' chunks are answered at the same moment, so their lines share one write.
  const lines: string[] = [];
  const flush = (): void => log.info(lines.splice(0).join("\n"));
  return async (req, info) => {
    const id = crypto.randomUUID().slice(0, 8);
    requestIds.set(req, id);
    const request = describeRequest(req);
    const startedAt = performance.now();
    const response = await handle(req, info);
    response.headers.set("x-request-id", id);
    if (response.ok && ROUTINE.test(request)) return response;
    const ms = Math.round(performance.now() - startedAt);
    const time = new Date().toISOString();
    if (lines.length === 0) queueMicrotask(flush);
    lines.push(`${time} ${request} ${response.status} ${ms}ms`);
    return response;
  };
}
