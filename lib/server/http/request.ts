/** Reads what a client sent. Every fault in it is a 4xx that names the cause. */
import type { z } from "zod";
import { ApiError, badRequest, tooLarge } from "../errors.ts";
import { createPacer } from "../pacing.ts";
import { MAX_REQUEST_BYTES, readBody } from "./body.ts";
import { SMALL_REQUEST_BYTES, takeRoom } from "./body_room.ts";
import { parseInParts, surveyJson } from "./json_limits.ts";

export { MAX_REQUEST_BYTES, readBody, SMALL_REQUEST_BYTES };

/** About the least memory that a parsed list or object takes. */
const CONTAINER_BYTES = 32;

export async function readJson<Schema extends z.ZodType>(
  req: Request,
  schema: Schema,
  maxBytes = MAX_REQUEST_BYTES,
): Promise<z.output<Schema>> {
  const bytes = await readBody(req, maxBytes);
  const pace = createPacer();
  const survey = surveyJson(bytes);
  takeRoom(req, bytes.length + survey.containers * CONTAINER_BYTES);
  await pace();
  const input = await parseInParts(bytes, survey, pace).catch((error) => {
    throw notJson(bytes, error);
  });
  await pace();
  return parseInput(schema, input);
}

function notJson(bytes: Uint8Array, error: unknown): ApiError {
  const fault = bytes.length === 0
    ? "it is empty"
    : error instanceof SyntaxError
    ? error.message
    : "it is not UTF-8";
  return new ApiError(400, "invalid_json", `The body is not JSON: ${fault}.`);
}

/** The query string as an object of strings. An empty value counts as absent. */
export function readQuery<Schema extends z.ZodType>(
  url: URL,
  schema: Schema,
): z.output<Schema> {
  const given = [...url.searchParams].filter(([, value]) => value !== "");
  return parseInput(schema, Object.fromEntries(given));
}

/** Like `safeParse`, but the one kind of JSON that makes zod itself throw gives a 400. */
export function judgeInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.ZodSafeParseResult<z.output<Schema>> {
  try {
    return schema.safeParse(input);
  } catch (error) {
    // zod compares the `length` of any value with a number, which throws for
    // {"length": {"toString": 1}}.
    if (!/convert object to primitive/.test(String(error))) throw error;
    throw badRequest("body: an object stands where text or a list belongs");
  }
}

/**
 * Checks `input` against its schema, and reports the first fault by its field.
 * A refinement with `params: {tooLarge: true}` gives 413, and all else 400.
 */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const result = judgeInput(schema, input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const message = `${issue.path.join(".") || "body"}: ${issue.message}`;
  const isTooLarge = issue.code === "custom" && issue.params?.tooLarge;
  throw isTooLarge ? tooLarge(message) : badRequest(message);
}
