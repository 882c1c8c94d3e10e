/** `/mcp`: who may call, and how much at once. Import it on first use: the SDK is large. */
import { createMcpHandler } from "@modelcontextprotocol/server";
import { z } from "zod";
import {
  badKey,
  findCredential,
} from "@/lib/server/agents/identity/credentials.ts";
import { ApiError, tooLarge } from "@/lib/server/errors.ts";
import { readJson } from "@/lib/server/http/request.ts";
import type { Services } from "@/lib/server/services.ts";
import { createToolServer } from "./mcp_tools.ts";
import { apiKeyOf, MAX_AGENT_REQUEST_BYTES } from "./requests.ts";

const MAX_BATCH_MESSAGES = 10;

export async function serveMcp(
  services: Services,
  req: Request,
  ip: string,
): Promise<Response> {
  // Not even the Host's own origin: a rebound DNS name would pass as that.
  const origin = req.headers.get("Origin");
  if (origin !== null && origin !== services.settings.appUrl) {
    throw new ApiError(403, "cross_site", "This origin may not use /mcp.");
  }
  const apiKey = apiKeyOf(req) ??
    /^Bearer +(\S+)$/i.exec(req.headers.get("Authorization") ?? "")?.[1] ??
    null;
  // A client may come with no key, and register. One with a wrong key is told.
  if (apiKey && !await findCredential(services, apiKey)) {
    const refusal = badKey(apiKey).toResponse();
    refusal.headers.set("WWW-Authenticate", "Bearer");
    return refusal;
  }
  const parsedBody = req.method === "POST"
    ? await readJson(req, z.unknown(), MAX_AGENT_REQUEST_BYTES)
    : undefined;
  if (Array.isArray(parsedBody) && parsedBody.length > MAX_BATCH_MESSAGES) {
    throw tooLarge(`A batch holds at most ${MAX_BATCH_MESSAGES} messages.`);
  }
  const caller = { apiKey, ip };
  const handler = createMcpHandler(() => createToolServer(services, caller), {
    maxSubscriptions: 0,
    // The SDK answers its own faults. Its messages may quote a chunk, so not those.
    onerror: ({ name }) => services.log.warn(`An MCP request failed: ${name}`),
  });
  // A copy, since Deno prints a warning when a served request's signal is read.
  const { url, method, headers } = req;
  return handler.fetch(new Request(url, { method, headers }), { parsedBody });
}
