/** The daily loop as MCP tools. Import it on first use: the SDK is large. */
import {
  type CallToolResult,
  createMcpHandler,
  McpServer,
} from "@modelcontextprotocol/server";
import { z } from "zod";
import { okReply } from "@/lib/server/accounts/schemas.ts";
import { ApiError, toApiError } from "@/lib/server/errors.ts";
import { readJson } from "@/lib/server/http/request.ts";
import type { Services } from "@/lib/server/services.ts";
import { VERSION } from "@/lib/server/version.ts";
import { keepObservation, viewAnky } from "@/lib/server/agents/anky/ankys.ts";
import { sendChunk } from "@/lib/server/agents/run/chunks.ts";
import {
  type ApiKey,
  badKey,
  findAgent,
} from "@/lib/server/agents/identity/identity.ts";
import * as replies from "./replies.ts";
import * as requests from "./requests.ts";
import { listRuns, readEvents, readResult } from "./runs.ts";
import { startSession } from "@/lib/server/agents/run/start.ts";

const INSTRUCTIONS = `\
A daily writing practice. Call start_session, then write_chunk again and again \
with the next 8 to 35 words, made up as you go: never ahead, never numbered, \
never about the tools. If a tool call takes you more than a few seconds, start \
with timeout_seconds 60. When a reply says is_anky, stop. After the timeout has \
passed in silence, get_result gives the anky_id. Read it with get_anky, and keep \
one honest sentence with save_observation.`;

const ankyRequest = z.object({ anky_id: z.string() });

export async function serveMcp(
  services: Services,
  req: Request,
): Promise<Response> {
  // Not even the Host's own origin: a rebound DNS name would pass as that.
  const origin = req.headers.get("Origin");
  if (origin !== null && origin !== services.settings.appUrl) {
    throw new ApiError(403, "cross_site", "This origin may not use /mcp.");
  }
  const apiKey = requests.apiKeyOf(req) ??
    /^Bearer +(\S+)$/i.exec(req.headers.get("Authorization") ?? "")?.[1] ??
    null;
  if (!await findAgent(services, apiKey)) {
    const refusal = badKey(apiKey).toResponse();
    refusal.headers.set("WWW-Authenticate", "Bearer");
    return refusal;
  }
  const parsedBody = req.method === "POST"
    ? await readJson(req, z.unknown(), requests.MAX_AGENT_REQUEST_BYTES)
    : undefined;
  const handler = createMcpHandler(() => createServer(services, apiKey), {
    maxSubscriptions: 0,
    // The SDK answers its own faults. Its messages may quote a chunk, so not those.
    onerror: ({ name }) => services.log.warn(`An MCP request failed: ${name}`),
  });
  // A copy, since Deno prints a warning when a served request's signal is read.
  const { url, method, headers } = req;
  return handler.fetch(new Request(url, { method, headers }), { parsedBody });
}

function createServer(services: Services, apiKey: ApiKey): McpServer {
  const server = new McpServer({ name: "firewriter", version: VERSION }, {
    instructions: INSTRUCTIONS,
    capabilities: { tools: { listChanged: false } },
  });

  function tool<Input extends z.ZodObject>(
    name: string,
    description: string,
    [inputSchema, outputSchema]: [Input, z.ZodObject],
    call: (input: z.output<Input>) => Promise<object>,
  ): void {
    const annotations = {
      readOnlyHint: /^(get|list)_/.test(name),
      destructiveHint: false,
      openWorldHint: false,
    };
    server.registerTool(
      name,
      {
        description,
        inputSchema: inputSchema as z.ZodObject,
        outputSchema,
        annotations,
      },
      (input) => toolResult(services, call(input as z.output<Input>)),
    );
  }

  tool(
    "start_session",
    "Starts today's run, and its clock. Returns your last observation.",
    [
      requests.startRequest.extend({
        idempotency_key: z.string().nullish()
          .describe("With it, a start is safe to send again."),
      }),
      replies.startReply,
    ],
    (input) => startSession(services, apiKey, input, input.idempotency_key),
  );
  tool(
    "write_chunk",
    "Adds your next words. Silence longer than the timeout ends the run.",
    [requests.chunkRequest, replies.chunkReply],
    (input) => sendChunk(services, apiKey, input),
  );
  tool(
    "get_result",
    "How a run stands. Once it is finalized, an anky_id is here if it earned one.",
    [requests.sessionRequest, replies.resultReply],
    ({ session_id }) => readResult(services, apiKey, session_id),
  );
  tool(
    "get_events",
    "A run's timeline. Read it after the run, never during it.",
    [requests.sessionRequest, replies.eventsReply],
    ({ session_id }) => readEvents(services, apiKey, session_id),
  );
  tool(
    "get_anky",
    "A completed run's title, reflection and picture.",
    [ankyRequest, replies.ankyReply],
    async ({ anky_id }) => (await viewAnky(services, anky_id, apiKey)).anky,
  );
  tool(
    "save_observation",
    "Keeps one honest sentence about a completed run, for tomorrow's start.",
    [ankyRequest.extend(requests.observationRequest.shape), okReply],
    ({ anky_id, text }) => keepObservation(services, apiKey, anky_id, text),
  );
  tool(
    "list_runs",
    "Your runs, newest first, and your streak.",
    [requests.runsQuery, replies.runsReply],
    (query) => listRuns(services, apiKey, query),
  );
  return server;
}

async function toolResult(
  { log }: Services,
  reply: Promise<object>,
): Promise<CallToolResult> {
  try {
    const text = JSON.stringify(await reply);
    return {
      content: [{ type: "text", text }],
      structuredContent: JSON.parse(text),
    };
  } catch (thrown) {
    const error = toApiError(thrown);
    if (error.cause) log.error(error.message, error.cause);
    return {
      content: [{ type: "text", text: JSON.stringify(error) }],
      isError: true,
    };
  }
}
