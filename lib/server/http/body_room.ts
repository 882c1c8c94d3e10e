/**
 * The memory that request bodies take, under one cap for the process. When it
 * runs out, the largest body that is still arriving gives way, so stalled
 * uploads cannot keep a chunk or a sign-in out.
 *
 * @module
 */
import { ApiError } from "../errors.ts";

/** For requests that hold a few short fields. */
export const SMALL_REQUEST_BYTES = 16 * 1024;

/** Large bodies stop at a lower cap than small ones, so there is always room for a sign-in. */
const ROOM_BYTES = { large: 32 * 2 ** 20, all: 40 * 2 ** 20 };

interface Share {
  bytes: number;
  /** Ends the upload and frees its bytes. It is set only while the body is arriving. */
  evict?: (error: ApiError) => void;
}

const shares = new Map<Request, Share>();
let usedBytes = 0;

/** Sets the request's share to `bytes` until `releaseRoom`, or throws a 503. */
export function takeRoom(
  req: Request,
  bytes: number,
  evict?: Share["evict"],
): void {
  releaseRoom(req);
  const cap = bytes > SMALL_REQUEST_BYTES ? ROOM_BYTES.large : ROOM_BYTES.all;
  while (usedBytes + bytes > cap) {
    const largest = largestArriving(bytes);
    if (!largest) throw busy();
    shares.get(largest)!.evict!(busy());
    releaseRoom(largest);
  }
  shares.set(req, { bytes, evict });
  usedBytes += bytes;
}

/** Call it when a request ends, since the parsed body stays in memory until then. */
export function releaseRoom(req: Request): void {
  usedBytes -= shares.get(req)?.bytes ?? 0;
  shares.delete(req);
}

/** Among uploads of equal size it picks the oldest, which is the likeliest to have stalled. */
function largestArriving(atLeast: number): Request | undefined {
  let largest: Request | undefined;
  for (const [req, { bytes, evict }] of shares) {
    if (evict && bytes >= atLeast) [largest, atLeast] = [req, bytes + 1];
  }
  return largest;
}

function busy(): ApiError {
  return new ApiError(
    503,
    "busy",
    "The server has too many uploads in hand. Try again shortly.",
    { retryAfterSeconds: 5 },
  );
}
