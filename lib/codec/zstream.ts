/** zlib's view of a stream: two buffers, their progress and a status. */
import { toBytes } from "./binary.ts";
import {
  Z_BUF_ERROR,
  Z_DATA_ERROR,
  Z_MEM_ERROR,
  Z_NEED_DICT,
  Z_STREAM_ERROR,
  Z_UNKNOWN,
} from "./constants.ts";
import { CodecError, type CodecErrorCode } from "./errors.ts";
import type { Sink } from "./output.ts";

export const STATUSES: Record<CodecErrorCode, number> = {
  corrupt: Z_DATA_ERROR,
  truncated: Z_BUF_ERROR,
  need_dictionary: Z_NEED_DICT,
  too_large: Z_MEM_ERROR,
  bad_option: Z_STREAM_ERROR,
};

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/**
 * The `zlib…` calls work on its buffers. That of a `Deflate` or an `Inflate` is
 * only for reading: it tells of the latest push, and has no `output`.
 */
export class ZStream {
  input: Uint8Array = NO_BYTES;
  /** The offset of the first byte of `input` that is not used yet. */
  next_in = 0;
  /** How many are left from there. After the end, they lie past the stream. */
  avail_in = 0;
  total_in = 0;
  output: Uint8Array<ArrayBuffer> = NO_BYTES;
  next_out = 0;
  avail_out = 0;
  total_out = 0;
  /** The Adler-32 of the plain bytes so far, or their CRC-32 for gzip. */
  adler = 0;
  msg = "";
  data_type: number = Z_UNKNOWN;
  /** The codec's private state, which callers must not change. */
  state: object | null = null;
}

export function restart(strm: ZStream, state: object): void {
  Object.assign(strm, { state, total_in: 0, total_out: 0, msg: "" });
}

/** The input that is not used yet, up to `most` bytes of it. */
export function inputOf(
  { input, next_in, avail_in }: ZStream,
  most: number,
): Uint8Array {
  if (avail_in === 0) return NO_BYTES;
  return toBytes(input).subarray(next_in, next_in + Math.min(avail_in, most));
}

export function consume(strm: ZStream, length: number, checksum: number): void {
  strm.next_in += length;
  strm.avail_in -= length;
  strm.total_in += length;
  strm.adler = checksum >>> 0;
}

/** The status that `work` returns, or the one for the `CodecError` that it throws. */
export function statusOf(strm: ZStream, work: () => number): number {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    // zlib treats needing a dictionary as a status, not an error, and sets no message.
    if (error.code !== "need_dictionary") strm.msg = error.message;
    return STATUSES[error.code];
  }
}

/** Writes to the caller's buffer, and keeps what does not fit until there is room. */
export class Backlog {
  private readonly chunks: Uint8Array[] = [];
  private readonly strm: ZStream;

  constructor(strm: ZStream) {
    this.strm = strm;
  }

  readonly write: Sink = (bytes) => {
    const moved = this.isEmpty ? this.move(bytes) : 0;
    if (moved < bytes.length) this.chunks.push(bytes.slice(moved));
  };

  get isEmpty(): boolean {
    return this.chunks.length === 0;
  }

  /** Moves all that fits into the stream's output, and says whether nothing is left. */
  drain(): boolean {
    const { chunks } = this;
    while (!this.isEmpty && this.strm.avail_out > 0) {
      const moved = this.move(chunks[0]);
      if (moved < chunks[0].length) chunks[0] = chunks[0].subarray(moved);
      else chunks.shift();
    }
    return this.isEmpty;
  }

  private move(bytes: Uint8Array): number {
    const { strm } = this;
    const length = Math.min(bytes.length, strm.avail_out);
    if (length === 0) return 0;
    strm.output.set(bytes.subarray(0, length), strm.next_out);
    strm.next_out += length;
    strm.avail_out -= length;
    strm.total_out += length;
    return length;
  }
}
