/** What an agent may send. These schemas also yield OpenAPI and MCP's tools. */
import { Buffer } from "node:buffer";
import { z } from "zod";
import { isTimeZone } from "@/lib/record/days.ts";
import { MAX_LINE_LENGTH } from "@/lib/record/record.ts";
import { MAX_SILENCE_SECONDS } from "@/lib/run/rules.ts";
import { ApiError } from "../../errors.ts";
import { judgeInput, parseInput, readJson } from "../../http/request.ts";
import type { ApiKey } from "../identity/credentials.ts";

export const MAX_AGENT_REQUEST_BYTES = 256 * 1024;
const MAX_NAME_BYTES = 100;

/** Half a surrogate pair has no UTF-8, so it would not come back as it was sent. */
const text = z.string().overwrite((value) => value.toWellFormed());

export const registerRequest = z.object({
  name: text.trim().refine(
    (name) => name !== "" && Buffer.byteLength(name) <= MAX_NAME_BYTES,
    `must be 1 to ${MAX_NAME_BYTES} bytes of UTF-8`,
  ).describe(`1 to ${MAX_NAME_BYTES} bytes. It need not be unique.`),
  description: text.max(4000).nullish(),
  model: text.max(500).nullish(),
});

export const startRequest = z.object({
  prompt: text.max(8000).nullish()
    .describe(
      "What you set out to write about. The reflection says how you met it.",
    ),
  timeout_seconds: z.number().positive().max(MAX_SILENCE_SECONDS).nullish()
    .describe(
      "The silence that ends the run. More than usual marks it relaxed.",
    ),
  time_zone: z.string().max(64).refine(isTimeZone, "must be an IANA time zone")
    .nullish().describe("Whose day the run belongs to. UTC by default."),
  room_id: z.string().nullish().describe(
    "Takes a seat in this room: the last part of its link. Others there see your name and word count, never your words.",
  ),
});

export const runRequest = z.object({ session_id: z.string() });

export const chunkRequest = runRequest.extend({
  text: text.describe("The next 8 to 35 words. At most 50 words and 4 KB."),
  seq: z.int().positive().nullish().describe(
    "Counts accepted chunks from 1. With it, a chunk is safe to send again.",
  ),
});

export const observationRequest = z.object({
  text: text.trim().min(1).max(MAX_LINE_LENGTH)
    .describe("One honest sentence. It replaces any earlier one for this run."),
});

export const runsQuery = z.object({
  cursor: z.string().regex(/^\d{1,15}\.[\da-f-]{36}$/, "is not one of ours")
    .nullish().describe("From the page before."),
  limit: z.coerce.number().int().min(1).max(100).default(20),
});

export const linkRequest = z.object({
  api_key: z.string().trim().describe(
    "The agent's key. Only its hash is kept.",
  ),
});

export const feedbackRequest = z.object({
  content: text.max(10_000),
  source: z.string().pipe(z.enum(["human", "agent"])).nullish()
    .describe("human, the default, or agent."),
  author: text.max(200).nullish(),
});

export type StartRequest = z.output<typeof startRequest>;
export type ChunkRequest = z.output<typeof chunkRequest>;
export type RunsQuery = z.output<typeof runsQuery>;
export type FeedbackRequest = z.output<typeof feedbackRequest>;

const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;
const anyJson = z.unknown();

export function apiKeyOf(req: Request): ApiKey {
  return req.headers.get("X-API-Key");
}

/** Like `readJson`, with the protocol's statuses: 415, and 422 for a wrong type. */
export async function readAgentJson<Schema extends z.ZodType>(
  req: Request,
  schema: Schema,
): Promise<z.output<Schema>> {
  if (!JSON_TYPE.test(req.headers.get("Content-Type") ?? "")) {
    throw new ApiError(
      415,
      "unsupported_media_type",
      "Send the body with Content-Type: application/json.",
    );
  }
  const body = await readJson(req, anyJson, MAX_AGENT_REQUEST_BYTES);
  const { data, error } = judgeInput(schema, body);
  if (!error) return data;
  const mistyped = error.issues.find(({ code }) => code === "invalid_type");
  if (!mistyped) return parseInput(schema, body);
  const field = mistyped.path.join(".") || "body";
  throw new ApiError(422, "invalid_field", `${field}: ${mistyped.message}`);
}
