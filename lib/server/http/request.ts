/** Reads what a client sent. Every fault in it is a 4xx that names the cause. */
import type { z } from "zod";
import { concat } from "@/lib/codec/concat.ts";
import { CodecError, decompressBytes } from "@/lib/codec/mod.ts";
import { ApiError, badRequest, tooLarge } from "../errors.ts";

export const MAX_REQUEST_BYTES = 4 * 1024 * 1024;

/** For requests that hold a few short fields. */
export const SMALL_REQUEST_BYTES = 16 * 1024;

const decoder = new TextDecoder("utf-8", { fatal: true });

/** The body, inflated if it is gzip. It may not pass `maxBytes` in either form. */
export async function readBody(
  req: Request,
  maxBytes = MAX_REQUEST_BYTES,
): Promise<Uint8Array> {
  const encoding = req.headers.get("Content-Encoding")?.toLowerCase() ||
    "identity";
  if (encoding !== "identity" && encoding !== "gzip") {
    throw new ApiError(
      415,
      "unsupported_encoding",
      "Content-Encoding must be gzip, or absent.",
    );
  }
  const bytes = await readBytes(req, maxBytes);
  if (encoding === "identity") return bytes;
  try {
    return await decompressBytes(bytes, {
      format: "gzip",
      maxOutputLength: maxBytes,
    });
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw error.code === "too_large"
      ? tooLarge(`The request inflates past the limit of ${size(maxBytes)}.`)
      : new ApiError(400, "invalid_gzip", `Broken gzip: ${error.message}.`);
  }
}

async function readBytes(req: Request, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  const declared = Number(req.headers.get("Content-Length"));
  if (!(declared > maxBytes)) {
    // HTTP holds a body to its declared length, and a stream is far slower.
    const isBounded = declared > 0 && !req.headers.has("Transfer-Encoding");
    try {
      const body = isBounded ? [await req.bytes()] : req.body ?? [];
      for await (const chunk of body) {
        length += chunk.length;
        if (length > maxBytes) break;
        chunks.push(chunk);
      }
    } catch {
      throw badRequest("The request ended before its body did.");
    }
  }
  if (declared > maxBytes || length > maxBytes) {
    throw tooLarge(`The request is over the limit of ${size(maxBytes)}.`);
  }
  return concat(chunks);
}

function size(bytes: number): string {
  return bytes >= 2 ** 20 ? `${bytes / 2 ** 20} MB` : `${bytes / 2 ** 10} KB`;
}

export async function readJson<Schema extends z.ZodType>(
  req: Request,
  schema: Schema,
  maxBytes = MAX_REQUEST_BYTES,
): Promise<z.output<Schema>> {
  return parseInput(schema, parseJson(await readBody(req, maxBytes)));
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decoder.decode(bytes));
  } catch (error) {
    const fault = bytes.length === 0
      ? "it is empty"
      : error instanceof SyntaxError
      ? error.message
      : "it is not UTF-8";
    throw new ApiError(400, "invalid_json", `The body is not JSON: ${fault}.`);
  }
}

/** The query string as an object of strings. An empty value counts as absent. */
export function readQuery<Schema extends z.ZodType>(
  url: URL,
  schema: Schema,
): z.output<Schema> {
  const given = [...url.searchParams].filter(([, value]) => value !== "");
  return parseInput(schema, Object.fromEntries(given));
}

/** Zod's verdict, or a 400 for the one kind of JSON that makes zod throw. */
export function judgeInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.ZodSafeParseResult<z.output<Schema>> {
  try {
    return schema.safeParse(input);
  } catch (error) {
    // It compares any value's `length`, even that of {"length": {"toString": 1}}.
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
