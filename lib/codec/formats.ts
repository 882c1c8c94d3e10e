/** What `compressBytes` and `decompressBytes` take, whether or not they use the wasm. */
import { CodecError } from "./errors.ts";
import type { Wrapper } from "./wrappers.ts";

/** The formats of `CompressionStream`; `deflate` has a zlib wrapper. */
export type Format = "gzip" | "deflate" | "deflate-raw";

export interface CompressBytesOptions {
  /** `gzip` unless given. */
  format?: Format;
  /** As for `deflate`. */
  level?: number;
}

export interface DecompressBytesOptions {
  /** `gzip` unless given. */
  format?: Format;
  /** Fail, with the code `too_large`, rather than produce more bytes than this. */
  maxOutputLength?: number;
}

const WRAPPERS: Record<Format, Wrapper> = {
  "gzip": "gzip",
  "deflate": "zlib",
  "deflate-raw": "raw",
};

export function wrapperOf(format: Format): Wrapper {
  if (Object.hasOwn(WRAPPERS, format)) return WRAPPERS[format];
  throw new CodecError(
    "bad_option",
    `format must be "gzip", "deflate" or "deflate-raw", not ${format}`,
  );
}
