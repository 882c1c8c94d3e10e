/** The decompressing half of the package that stands in for pako. */
import type { Data } from "../binary.ts";
import { GZheader, type GzipHeader } from "../gzip_header.ts";
import type { Decoder } from "../inflate/decoder.ts";
import { Inflate as CodecInflate } from "../inflate/stream.ts";
import type { InflateOptions } from "../options.ts";
import { callable, FlushedResult } from "./legacy.ts";
import type { Header } from "../pako_types.ts";

export * from "../constants.ts";
export { inflate, inflate as ungzip, inflateRaw } from "../inflate/one_shot.ts";
export { constants } from "../pako_constants.ts";

/** `@types/pako` says bytes or a string, and pako 3 bytes. Only this suits callers of both. */
// deno-lint-ignore no-explicit-any
type Chunk = any;

class PakoInflate extends CodecInflate<Chunk> {
  private readonly flushed = new FlushedResult<Chunk>();

  constructor(options?: InflateOptions) {
    super(options);
    this.header = (this.strm.state as Decoder).headerTarget = new GZheader();
  }

  /** Blank until a gzip header has been read, which sets its `done`. */
  override get header(): GZheader & Header {
    return super.header as GZheader & Header;
  }

  override set header(header: GzipHeader | undefined) {
    super.header = header;
  }

  override push(data: Data, flush?: boolean | number): boolean {
    this.flushed.notePush(flush);
    return super.push(data, flush);
  }

  override get result(): Chunk {
    if (this.ended) return super.result;
    return this.flushed.read(() => this.join(this.chunks.splice(0)));
  }

  override set result(result: Chunk) {
    super.result = result;
  }
}

export type Inflate = PakoInflate;
export const Inflate: typeof PakoInflate = /* @__PURE__ */ callable(
  PakoInflate,
);
