/**
 * Deflate, zlib and gzip in WebAssembly, with the interface of pako 2 and 3, and
 * a compact stored form for prose. It works as soon as it is imported. See
 * docs/codec.md.
 *
 * @module
 */
import { preferLoadedWasm } from "./bytes.ts";
import * as zlibConstants from "./constants.ts";
import { Deflate } from "./deflate_stream.ts";
import { Inflate } from "./inflate_stream.ts";
import * as oneShot from "./one_shot.ts";

export type { Data } from "./binary.ts";
export {
  compressBytes,
  type CompressBytesOptions,
  decompressBytes,
  type DecompressBytesOptions,
  type Format,
} from "./bytes.ts";
export * from "./constants.ts";
export { Deflate, zlibDeflateSetHeader } from "./deflate_stream.ts";
export { CodecError, type CodecErrorCode } from "./errors.ts";
export { GZheader, type GzipHeader } from "./gzip_header.ts";
export { Inflate, zlibInflateGetHeader } from "./inflate_stream.ts";
export {
  deflate,
  deflateRaw,
  gzip,
  inflate,
  inflate as ungzip,
  inflateRaw,
} from "./one_shot.ts";
export type { DeflateOptions, InflateOptions } from "./options.ts";
export { ZStream } from "./stream.ts";
export { packText, unpackText } from "./text.ts";

preferLoadedWasm(oneShot);

/** Every `Z_` constant, where pako 2 keeps them. */
export const constants: typeof zlibConstants = { ...zlibConstants };

const members = {
  constants,
  Deflate,
  deflate: oneShot.deflate,
  deflateRaw: oneShot.deflateRaw,
  gzip: oneShot.gzip,
  Inflate,
  inflate: oneShot.inflate,
  inflateRaw: oneShot.inflateRaw,
  ungzip: oneShot.inflate,
};

// Typed by name: left to infer them, tsc 5.9 garbles the negative constants.
const pako: typeof zlibConstants & typeof members = {
  ...zlibConstants,
  ...members,
};

/** pako 2's default export. */
export default pako;
