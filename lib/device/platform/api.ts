/** The browser's side of the API for people, and its only caller of `fetch`. */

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
  /** Lets the server tell a request that is sent again from a new one. */
  saveId?: string;
  /** The key of a seat in a room, or of its host. */
  bearer?: string;
  signal?: AbortSignal;
}

/** Below this, gzip saves less than a packet. */
const COMPRESS_FROM_BYTES = 1400;
/** A request that hangs must not hold up sync for ever. */
const TIMEOUT_MS = 60_000;
/** For a megabyte or two of records, which a slow line must get through too. */
export const BULK_TIMEOUT_MS = 600_000;

/** Calls the API and returns its JSON. Every failure is an `ApiError`. */
export async function api<Reply>(
  method: "GET" | "POST" | "PUT" | "DELETE",
  path: string,
  { body, userId, saveId, bearer, signal = AbortSignal.timeout(TIMEOUT_MS) }:
    ApiOptions = {},
): Promise<Reply> {
  const headers = new Headers(userId ? { "x-firewriter-user": userId } : {});
  if (saveId) headers.set("idempotency-key", saveId);
  if (bearer) headers.set("authorization", `Bearer ${bearer}`);
  const bytes = body === undefined ? undefined : await encode(body, headers);
  const response = await request(path, {
    method,
    headers,
    body: bytes,
    signal,
  });
  // A captive portal answers 200 too, so only JSON counts as success.
  return response.json().catch(() => {
    throw errorOf(response);
  });
}

async function request(path: string, init: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch(() => {
    throw new ApiError("The server cannot be reached.", 0, "offline");
  });
  if (response.ok) return response;
  throw errorOf(response, await response.json().catch(() => undefined));
}

function errorOf(
  { status, headers }: Response,
  reply?: { error?: string; code?: string },
): ApiError {
  return new ApiError(
    reply?.error ?? `The server gave no usable answer (${status}).`,
    status,
    reply?.code ?? "bad_answer",
    Number(headers.get("retry-after")) || undefined,
  );
}

export function recordPath(id: string): string {
  return `/api/sessions/${encodeURIComponent(id)}`;
}

/** The login has ended, or now belongs to someone else. */
export function isLoginGone({ code }: Partial<ApiError>): boolean {
  return code === "unauthorized" || code === "wrong_account";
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
