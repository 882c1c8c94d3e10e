/** Turns values into NanoStorage's strings (a marker, then JSON or base64) and back. */
import { compressBytes, decompressBytes } from "../codec/bytes.ts";
import { base64ToUint8Array, uint8ArrayToBase64 } from "../codec/base64.ts";
import { fromUtf8, utf8Encoder } from "../codec/utf8.ts";
import { type CompressionConfig, MARKERS, resolveConfig } from "./config.ts";

export interface CompressionResult {
  /** The string to store. */
  data: string;
  /** UTF-8 bytes of the value's JSON. */
  originalSize: number;
  /** UTF-8 bytes of `data`, marker included. */
  compressedSize: number;
  wasCompressed: boolean;
}

/** NanoStorage names this type, but stores no such data, and neither does this library. */
export interface StoredItemMeta {
  timestamp: number;
  originalSize: number;
  version: number;
}

export interface Compressor {
  compress(value: unknown): Promise<CompressionResult>;
  decompress<T = unknown>(data: string): Promise<T>;
  isSupported(): boolean;
}

/** From this many bytes a caller waits noticeably, so level 1 is worth its larger output. */
const HURRY_SIZE = 1 << 20;

/** The length of `text` in UTF-8. */
export function getByteLength(text: string): number {
  return utf8Encoder().encode(text).length;
}

/**
 * In Chromium, `encodeInto` stores a large value a sixth sooner than `encode`.
 * One UTF-16 unit takes at most 3 bytes, so the buffer is always large enough.
 */
function toUtf8(text: string): Uint8Array {
  const room = new Uint8Array(3 * text.length);
  return room.subarray(0, utf8Encoder().encodeInto(text, room).written);
}

export function toJson(value: unknown): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(value);
  } catch (cause) {
    if (
      !(cause instanceof TypeError && /circular|cyclic/i.test(cause.message))
    ) throw cause;
    throw new Error("circular ref detected, cant compress", { cause });
  }
  if (json === undefined) {
    throw new TypeError(`cannot store ${typeof value}: it has no JSON form`);
  }
  return json;
}

export function fromJson<T>(json: string): T {
  try {
    return JSON.parse(json);
  } catch (cause) {
    throw new Error("invalid json data", { cause });
  }
}

export async function compressJson(
  json: string,
  { threshold, algorithm }: CompressionConfig,
): Promise<CompressionResult> {
  const utf8 = toUtf8(json);
  const originalSize = utf8.length;
  if (originalSize < threshold) {
    return {
      data: MARKERS.RAW + json,
      originalSize,
      compressedSize: originalSize + 1,
      wasCompressed: false,
    };
  }
  const level = originalSize < HURRY_SIZE ? undefined : 1;
  const compressed = await compressBytes(utf8, { format: algorithm, level });
  const marker = algorithm === "gzip" ? MARKERS.GZIP : MARKERS.DEFLATE;
  const data = marker + uint8ArrayToBase64(compressed);
  return {
    data,
    originalSize,
    compressedSize: data.length,
    wasCompressed: true,
  };
}

export async function decompressJson(data: string): Promise<string> {
  if (!data) throw new Error("nothing to decompress");
  const marker = data[0];
  if (marker === MARKERS.RAW) return data.slice(1);
  if (marker !== MARKERS.GZIP && marker !== MARKERS.DEFLATE) {
    throw new Error(`bad marker: ${marker}`);
  }
  const format = marker === MARKERS.GZIP ? "gzip" : "deflate";
  return fromUtf8(
    await decompressBytes(base64ToUint8Array(data.slice(1)), { format }),
  );
}

/** The string that a store would keep for `value`, with its sizes. */
export async function compress(
  value: unknown,
  config?: Partial<CompressionConfig>,
): Promise<CompressionResult> {
  return await compressJson(toJson(value), resolveConfig(config));
}

/** The value in a stored string. Its marker says how to read it. */
export async function decompress<T = unknown>(data: string): Promise<T> {
  return fromJson(await decompressJson(data));
}

/** Whether values can be compressed here, natively or by the wasm. */
export function isSupported(): boolean {
  return "CompressionStream" in globalThis || "WebAssembly" in globalThis;
}

/** `compress` and `decompress` with their settings fixed. */
export function createCompressor(
  config?: Partial<CompressionConfig>,
): Compressor {
  const resolved = resolveConfig(config);
  return {
    compress: (value) => compress(value, resolved),
    decompress,
    isSupported,
  };
}
