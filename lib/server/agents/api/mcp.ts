/** `/mcp`: who may call, and how much at once. Import it on first use: the SDK is large. */
import { createMcpHandler } from "@modelcontextprotocol/server";
import { z } from "zod";
import type { Token } from "@/lib/record/access.ts";
import type { User } from "../../accounts/users.ts";
import { ApiError, tooLarge } from "../../errors.ts";
import { readJson } from "../../http/request.ts";
import { badKey } from "../identity/credentials.ts";
import { findCredential } from "../identity/identity.ts";
import type { AgentServices } from "../jobs/workers.ts";
import { createToolServer } from "./mcp_tools.ts";
import { writerTools } from "./mcp_writer_tools.ts";
import { apiKeyOf, MAX_AGENT_REQUEST_BYTES } from "./requests.ts";

const MAX_BATCH_MESSAGES = 10;

export async function serveMcp(
  services: AgentServices,
  req: Request,
  { ip, user, token }: { ip: string; user: User | null; token?: Token },
): Promise<Response> {
  const [, bearer = null] =
    /^Bearer +(\S+)$/i.exec(req.headers.get("Authorization") ?? "") ?? [];
  const apiKey = apiKeyOf(req) ?? (token ? null : bearer);
  // Hosted assistants send their own Origin. A page on another site cannot know
  // a key, so the check matters only without one. It accepts APP_URL alone,
  // because a rebound DNS name would match the Host header.
  const origin = req.headers.get("Origin") ?? services.settings.appUrl;
  const hasOnlyKey = (apiKey || token) && !req.headers.has("Cookie");
  if (origin !== services.settings.appUrl && !hasOnlyKey) {
    throw new ApiError(
      403,
      "cross_site",
      "From this origin, /mcp needs a key in the headers, and no cookie.",
    );
  }
  // A client without a key may still register, so only a wrong key is refused.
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
  const caller = { apiKey, ip, user };
  // Only a token, which the writer made for the purpose, opens the diary. A login does not.
  const diary = token && user ? writerTools(user) : undefined;
  const createServer = () => createToolServer(services, caller, diary);
  const handler = createMcpHandler(createServer, {
    maxSubscriptions: 0,
    // The SDK has answered already. Its message may quote a chunk, so log only the name.
    onerror: ({ name }) => services.log.warn(`An MCP request failed: ${name}`),
  });
  // A copy, since Deno prints a warning when a served request's signal is read.
  const { url, method, headers } = req;
  return handler.fetch(new Request(url, { method, headers }), { parsedBody });
}
