import type { Backend } from "./backend.ts";

export interface CompressionConfig {
  /** JSON shorter than this many UTF-8 bytes is stored as it is. */
  threshold: number;
  /** `deflate` has a zlib wrapper, as in `CompressionStream`. */
  algorithm: "gzip" | "deflate";
}

export interface NanoStorageConfig extends CompressionConfig {
  /** Put before every key, so that a store sees only its own items. */
  keyPrefix: string;
  /** Where the strings go; `localStorage` unless given. */
  backend?: Backend;
}

/** The options of `createStorage`, all optional. */
export type NanoStorageOptions = Partial<NanoStorageConfig>;

/** The options, with their defaults filled in. */
export type ResolvedConfig = NanoStorageConfig;

export const DEFAULT_CONFIG: Readonly<NanoStorageConfig> = Object.freeze({
  threshold: 500,
  algorithm: "gzip",
  keyPrefix: "ns:",
});

/** The first character of a stored value, which says how to read the rest. */
export const MARKERS = Object.freeze(
  { RAW: "R", GZIP: "G", DEFLATE: "D" } as const,
);

export type MarkerType = typeof MARKERS[keyof typeof MARKERS];

/** Fills in the defaults, and throws on a setting that cannot work. */
export function resolveConfig({
  threshold = DEFAULT_CONFIG.threshold,
  algorithm = DEFAULT_CONFIG.algorithm,
  keyPrefix = DEFAULT_CONFIG.keyPrefix,
  backend,
}: Partial<NanoStorageConfig> = {}): NanoStorageConfig {
  if (typeof threshold !== "number" || !(threshold >= 0)) {
    throw new RangeError(`threshold must be 0 or more bytes, not ${threshold}`);
  }
  if (algorithm !== "gzip" && algorithm !== "deflate") {
    throw new RangeError(
      `algorithm must be "gzip" or "deflate", not ${algorithm}`,
    );
  }
  if (typeof keyPrefix !== "string") {
    throw new TypeError(`keyPrefix must be a string, not ${typeof keyPrefix}`);
  }
  return { threshold, algorithm, keyPrefix, backend };
}
