/**
 * Deflate, zlib and gzip in WebAssembly, with the interface of pako 2 and 3, and
 * a compact stored form for prose. Importing it does nothing: the first call
 * compiles the wasm. See docs/codec.md.
 *
 * Whatever a module here computes when it loads is marked as pure, so that a
 * bundler keeps only what a program uses.
 *
 * @module
 */
import type * as zlibConstants from "./constants.ts";
import { deflate, deflateRaw, gzip } from "./deflate/one_shot.ts";
import { Deflate } from "./deflate/stream.ts";
import { inflate, inflateRaw } from "./inflate/one_shot.ts";
import { Inflate } from "./inflate/stream.ts";
import { constants } from "./pako_constants.ts";

export type { Data } from "./binary.ts";
export * from "./constants.ts";
export * from "./deflate/low_level.ts";
export { zlibDeflateReset as zlibDeflateResetKeep } from "./deflate/low_level.ts";
export { CodecError, type CodecErrorCode } from "./errors.ts";
export type {
  CompressBytesOptions,
  DecompressBytesOptions,
  Format,
} from "./formats.ts";
export { GZheader, type GzipHeader } from "./gzip_header.ts";
export * from "./inflate/low_level.ts";
export { zlibInflateReset as zlibInflateResetKeep } from "./inflate/low_level.ts";
export type { DeflateOptions, InflateOptions } from "./options.ts";
export type * from "./pako_types.ts";
export { type PackOptions, packText, unpackText } from "./text.ts";
export { compressBytes, decompressBytes } from "./wasm_bytes.ts";
export { ZStream } from "./zstream.ts";
export {
  constants,
  Deflate,
  deflate,
  deflateRaw,
  gzip,
  Inflate,
  inflate,
  inflate as ungzip,
  inflateRaw,
};

const members = {
  constants,
  Deflate,
  deflate,
  deflateRaw,
  gzip,
  Inflate,
  inflate,
  inflateRaw,
  ungzip: inflate,
};

// The type is explicit, because tsc 5.9 writes wrong declarations for inferred negative constants.
const pako: typeof zlibConstants & typeof members = /* @__PURE__ */ Object
  .assign({}, constants, members);

/** pako 2's default export. */
export default pako;
