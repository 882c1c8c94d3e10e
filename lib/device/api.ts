/** The browser's side of the API for people. */

/** A refusal from the server, or, with status 0, no answer at all. */
export class ApiError extends Error {
  override name = "ApiError";

  constructor(
    message: string,
    readonly status: number,
    readonly code: string,
    readonly retryAfterSeconds?: number,
  ) {
    super(message);
  }
}

interface ApiOptions {
  body?: unknown;
  /** The account that the request is meant for; any other refuses it. */
  userId?: string;
  signal?: AbortSignal;
}

/** Below this, gzip saves less than a packet. */
const COMPRESS_FROM_BYTES = 1400;
/** A request that hangs must not hold the sync lock for ever. */
const TIMEOUT_MS = 60_000;

/** Calls the API and returns its JSON. Every failure is an `ApiError`. */
export async function api<Reply>(
  method: "GET" | "POST" | "PUT" | "DELETE",
  path: string,
  { body, userId, signal = AbortSignal.timeout(TIMEOUT_MS) }: ApiOptions = {},
): Promise<Reply> {
  const headers = new Headers(userId ? { "x-firewriter-user": userId } : {});
  const bytes = body === undefined ? undefined : await encode(body, headers);
  const response = await fetch(path, { method, headers, body: bytes, signal })
    .catch(() => {
      throw new ApiError("The server cannot be reached.", 0, "offline");
    });
  const reply = await response.json().catch(() => undefined);
  // A captive portal answers 200 too, so only JSON counts as success.
  if (response.ok && (reply || response.status === 204)) return reply;
  throw new ApiError(
    reply?.error ?? `The server gave no usable answer (${response.status}).`,
    response.status,
    reply?.code ?? "bad_answer",
    Number(response.headers.get("retry-after")) || undefined,
  );
}

async function encode(body: unknown, headers: Headers): Promise<BodyInit> {
  headers.set("content-type", "application/json");
  const bytes = new TextEncoder().encode(JSON.stringify(body));
  if (bytes.length < COMPRESS_FROM_BYTES) return bytes;
  try {
    const { compressBytes } = await import("@/lib/codec/bytes.ts");
    const gzipped = await compressBytes(bytes, { format: "gzip" });
    headers.set("content-encoding", "gzip");
    return gzipped as BodyInit;
  } catch {
    return bytes; // The codec did not load, and the record matters more.
  }
}

/** What to tell the writer about anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}
