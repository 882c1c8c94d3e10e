/** A request's bytes, within limits of size, time and memory. */
import { concat } from "@/lib/codec/concat.ts";
import { Inflate } from "@/lib/codec/mod.ts";
import { ApiError, badRequest, tooLarge } from "../errors.ts";
import { createPacer } from "../pacing.ts";
import { SMALL_REQUEST_BYTES, takeRoom } from "./body_room.ts";

export const MAX_REQUEST_BYTES = 4 * 1024 * 1024;

/** An upload is ended if it pauses for this long, or falls this far behind the slowest rate. */
const PATIENCE_MS = 10_000;
/** 8 KB a second, which a poor mobile line still manages. */
const SLOWEST_BYTES_PER_MS = 8;
/** Some gzip is very slow to inflate, so other requests get a turn after each piece of this size. */
const INFLATE_STEP_BYTES = 8 * 1024;
const GZIP_WINDOW_BITS = 16 + 15;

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
  const bytes = await new Upload(req, maxBytes).receive();
  return encoding === "gzip" ? inflate(req, bytes, maxBytes) : bytes;
}

class Upload {
  /** Chunks are copied here, because a chunk of one byte can be a view of a 64 KB buffer. */
  #buffer = new Uint8Array();
  #length = 0;
  readonly #startedAt = performance.now();
  #heardAt = this.#startedAt;
  #timer?: ReturnType<typeof setTimeout>;
  #isOver = false;
  #reject?: (error: ApiError) => void;

  constructor(readonly req: Request, readonly maxBytes: number) {}

  async receive(): Promise<Uint8Array> {
    try {
      await new Promise((resolve, reject) => {
        this.#reject = reject;
        this.#watchClock();
        this.#read().then(resolve, reject);
      });
      takeRoom(this.req, this.#buffer.length);
      return this.#buffer.subarray(0, this.#length);
    } catch (error) {
      if (error instanceof ApiError) throw error;
      throw badRequest("The request ended before its body did.");
    } finally {
      // A pending read keeps this object alive, so let go of the buffer now.
      this.#buffer = new Uint8Array();
      this.#isOver = true;
      clearTimeout(this.#timer);
    }
  }

  async #read(): Promise<void> {
    const { req, maxBytes } = this;
    const declared = Number(req.headers.get("Content-Length"));
    if (declared > maxBytes) throw overLimit(maxBytes);
    // A small body is read in one call, which is far faster than a stream. It cannot
    // grow past its Content-Length, because the runtime enforces that.
    const isSmall = declared > 0 && declared <= SMALL_REQUEST_BYTES &&
      !req.headers.has("Transfer-Encoding");
    if (isSmall) {
      takeRoom(req, declared, this.#reject);
      const whole = new Uint8Array(await req.arrayBuffer());
      if (whole.length > maxBytes) throw overLimit(maxBytes);
      [this.#buffer, this.#length] = [whole, whole.length];
      return;
    }
    const pace = createPacer();
    // Cancelling would close the connection before the refusal is sent.
    for await (const chunk of req.body?.values({ preventCancel: true }) ?? []) {
      if (this.#isOver) return;
      this.#append(chunk);
      await pace();
    }
  }

  #append(chunk: Uint8Array): void {
    if (this.#isOver) return;
    const length = this.#length + chunk.length;
    if (length > this.maxBytes) throw overLimit(this.maxBytes);
    if (length > this.#buffer.length) {
      const size = Math.min(Math.max(length, 2 * this.#length), this.maxBytes);
      takeRoom(this.req, size, this.#reject);
      const larger = new Uint8Array(size);
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer.set(chunk, this.#length);
    this.#length = length;
    this.#heardAt = performance.now();
  }

  #watchClock(): void {
    const dueAt = this.#startedAt + this.#length / SLOWEST_BYTES_PER_MS;
    const leftMs = Math.min(this.#heardAt, dueAt) + PATIENCE_MS -
      performance.now();
    if (leftMs <= 0) return this.#reject?.(tooSlow());
    this.#timer = setTimeout(() => this.#watchClock(), Math.ceil(leftMs));
  }
}

async function inflate(
  req: Request,
  packed: Uint8Array,
  maxBytes: number,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const stream = new Inflate({ windowBits: GZIP_WINDOW_BITS });
  stream.onData = (chunk) => {
    length += chunk.length;
    if (length > maxBytes) {
      throw tooLarge(
        `The request inflates past the limit of ${size(maxBytes)}.`,
      );
    }
    takeRoom(req, packed.length + length);
    // A copy, since the chunk may be a small view of a large buffer.
    chunks.push(chunk.slice());
  };
  const pace = createPacer();
  for (let start = 0;; start += INFLATE_STEP_BYTES) {
    const end = start + INFLATE_STEP_BYTES;
    const isLast = end >= packed.length;
    if (!stream.push(packed.subarray(start, end), isLast)) {
      throw new ApiError(400, "invalid_gzip", `Broken gzip: ${stream.msg}.`);
    }
    if (isLast) return concat(chunks);
    await pace();
  }
}

function overLimit(maxBytes: number): ApiError {
  return tooLarge(`The request is over the limit of ${size(maxBytes)}.`);
}

function tooSlow(): ApiError {
  const message = "The request's body arrived too slowly. Send it again.";
  return new ApiError(408, "too_slow", message);
}

function size(bytes: number): string {
  return bytes >= 2 ** 20 ? `${bytes / 2 ** 20} MB` : `${bytes / 2 ** 10} KB`;
}
