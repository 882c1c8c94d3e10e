/** pako's options, checked and turned into plain settings. */
import { type Data, toBytes } from "./binary.ts";
import { Z_DEFAULT_COMPRESSION, Z_DEFLATED, Z_FIXED } from "./constants.ts";
import { checkedOutputLimit, CodecError, integerIn } from "./errors.ts";
import type { GzipHeader } from "./gzip_header.ts";
import type { Wrapper } from "./wrappers.ts";

interface CommonOptions {
  /** 8 to 15: matches reach back 2^windowBits bytes. Negated, it means `raw`; plus 16, gzip. */
  windowBits?: number;
  /** No wrapper and no checksum. */
  raw?: boolean;
  /** Text that the data is likely to repeat. Both sides need the same. */
  dictionary?: Data;
  /** The size of the chunks that a class hands to `onData`. */
  chunkSize?: number;
}

export interface DeflateOptions extends CommonOptions {
  /** 0 stores, 1 is fastest, and 10 to 12 are slow and smallest; -1 means 6. */
  level?: number;
  /** 1 to 9: the size of the hash tables and of the largest block. */
  memLevel?: number;
  /** `Z_DEFAULT_STRATEGY`, `Z_FILTERED`, `Z_HUFFMAN_ONLY`, `Z_RLE` or `Z_FIXED`. */
  strategy?: number;
  /** Always `Z_DEFLATED`. */
  method?: number;
  gzip?: boolean;
  header?: GzipHeader;
  /** An option of pako 3, which has no effect here. */
  legacyHash?: boolean;
}

export interface InflateOptions extends CommonOptions {
  /** Decode the output as UTF-8, as in pako 2. */
  to?: "string";
  /** The same, as in pako 3. */
  toText?: boolean;
  /** Fail rather than produce more bytes than this. */
  maxOutputLength?: number;
}

export interface DeflateSettings {
  wrapper: Wrapper;
  level: number;
  windowBits: number;
  memLevel: number;
  strategy: number;
  dictionary: Uint8Array | undefined;
}

export interface InflateSettings {
  /** `either` lets the first bytes choose between zlib and gzip. */
  wrapper: Wrapper | "either";
  windowBits: number;
  dictionary: Uint8Array | undefined;
  maxOutputLength: number;
  /** End with the first gzip member, and leave what follows. */
  isOneMember?: boolean;
}

export const DEFLATE_DEFAULTS = {
  level: Z_DEFAULT_COMPRESSION,
  method: Z_DEFLATED,
  windowBits: 15,
  memLevel: 8,
  strategy: 0,
  chunkSize: 16384,
};

export const INFLATE_DEFAULTS = { windowBits: 15, chunkSize: 65536 };

const DEFAULT_LEVEL = 6;
/** From here on the parse is near-optimal, and about ten times as slow. */
export const FIRST_SLOW_LEVEL = 10;
const MAX_LEVEL = 12;

export function wantsText(options: InflateOptions): boolean {
  return options.to === "string" || Boolean(options.toText);
}

function dictionaryOf({ dictionary }: CommonOptions): Uint8Array | undefined {
  const bytes = dictionary ? toBytes(dictionary, "dictionary") : undefined;
  return bytes?.length ? bytes : undefined;
}

/** `asked` is the wrapper that the function's name implies. */
export function deflateSettings(
  options: DeflateOptions,
  asked?: Wrapper,
): DeflateSettings {
  const bits = integerIn(
    "windowBits",
    options.windowBits ?? DEFLATE_DEFAULTS.windowBits,
    -15,
    31,
  );
  let wrapper: Wrapper = "zlib";
  if (asked === "gzip" || options.gzip || bits > 15) wrapper = "gzip";
  if (asked === "raw" || options.raw || bits < 0) wrapper = "raw";
  const dictionary = dictionaryOf(options);
  if (dictionary && wrapper === "gzip") {
    throw new CodecError("bad_option", "dictionary is not supported with gzip");
  }
  integerIn("method", options.method ?? Z_DEFLATED, Z_DEFLATED, Z_DEFLATED);
  const level = integerIn(
    "level",
    options.level ?? DEFLATE_DEFAULTS.level,
    Z_DEFAULT_COMPRESSION,
    MAX_LEVEL,
  );
  return {
    wrapper,
    level: level === Z_DEFAULT_COMPRESSION ? DEFAULT_LEVEL : level,
    windowBits: integerIn("windowBits", Math.abs(bits) % 16, 8, 15),
    memLevel: integerIn(
      "memLevel",
      options.memLevel ?? DEFLATE_DEFAULTS.memLevel,
      1,
      9,
    ),
    strategy: integerIn(
      "strategy",
      options.strategy ?? DEFLATE_DEFAULTS.strategy,
      0,
      Z_FIXED,
    ),
    dictionary,
  };
}

/** `asked` is the wrapper that the function's name implies. */
export function inflateSettings(
  options: InflateOptions,
  asked?: Wrapper,
): InflateSettings {
  const bits = integerIn("windowBits", options.windowBits ?? 0, -15, 47);
  let wrapper: InflateSettings["wrapper"] = "either";
  if (bits > 0 && bits < 32) wrapper = bits < 16 ? "zlib" : "gzip";
  if (options.raw || bits < 0) wrapper = "raw";
  return {
    wrapper: asked ?? wrapper,
    windowBits: integerIn(
      "windowBits",
      Math.abs(bits) % 16 || INFLATE_DEFAULTS.windowBits,
      8,
      15,
    ),
    dictionary: dictionaryOf(options),
    maxOutputLength: checkedOutputLimit(options.maxOutputLength),
  };
}
