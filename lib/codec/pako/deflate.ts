/** The compressing half of the package that stands in for pako. */
import { type Data, toLatin1 } from "../binary.ts";
import { compress } from "../deflate/one_shot.ts";
import { Deflate as CodecDeflate } from "../deflate/stream.ts";
import type { DeflateOptions } from "../options.ts";
import type { Wrapper } from "../wrappers.ts";
import { callable, FlushedResult } from "./legacy.ts";

export * from "../constants.ts";
export { constants } from "../pako_constants.ts";

type Bytes = Uint8Array<ArrayBuffer>;

/** As in pako 1, `to: "string"` gives a character for each byte, ready for `btoa`. */
type Options = DeflateOptions & { to?: "string" };

interface Compress {
  (data: Data, options: Options & { to: "string" }): string;
  (data: Data, options?: Options): Bytes;
}

function compressing(wrapper?: Wrapper): Compress {
  return ((data: Data, options?: Options) => {
    const bytes = compress(data, options, wrapper);
    return options?.to === "string" ? toLatin1(bytes) : bytes;
  }) as Compress;
}

export const deflate: Compress = /* @__PURE__ */ compressing();
export const deflateRaw: Compress = /* @__PURE__ */ compressing("raw");
export const gzip: Compress = /* @__PURE__ */ compressing("gzip");

class PakoDeflate extends CodecDeflate {
  private readonly flushed = new FlushedResult<Bytes>();
  private readonly isText: boolean;

  constructor(options?: Options) {
    super(options);
    this.isText = options?.to === "string";
  }

  override push(data: Data, flush?: boolean | number): boolean {
    this.flushed.notePush(flush);
    return super.push(data, flush);
  }

  override get result(): Bytes {
    if (this.ended) return super.result;
    return this.flushed.read(() => this.join(this.chunks.splice(0)))!;
  }

  override set result(result: Bytes) {
    super.result = result;
  }

  protected override emit(chunk: Bytes): void {
    this.onData(this.isText ? toLatin1(chunk) as never : chunk);
  }

  protected override join(chunks: Bytes[]): Bytes {
    return this.isText ? chunks.join("") as never : super.join(chunks);
  }
}

export type Deflate = PakoDeflate;
export const Deflate: typeof PakoDeflate = /* @__PURE__ */ callable(
  PakoDeflate,
);
