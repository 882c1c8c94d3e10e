/** The interface of bytes.ts, for a program that has the wasm anyway. */
import type { Data } from "./binary.ts";
import { compressor } from "./deflate/engine.ts";
import { compress } from "./deflate/one_shot.ts";
import {
  type CompressBytesOptions,
  type DecompressBytesOptions,
  wrapperOf,
} from "./formats.ts";
import { decompress } from "./inflate/one_shot.ts";

/** Throws where the wasm cannot run. */
export function assertRuns(): void {
  compressor();
}

/** Compresses `data` in one of the formats of `CompressionStream`. */
// deno-lint-ignore require-await -- a fault must reject, not throw
export async function compressBytes(
  data: Data,
  { format = "gzip", level }: CompressBytesOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return compress(data, { level }, wrapperOf(format));
}

/** Decompresses `data`. Rejects with a `CodecError` unless it is whole and sound. */
// deno-lint-ignore require-await -- a fault must reject, not throw
export async function decompressBytes(
  data: Data,
  { format = "gzip", maxOutputLength }: DecompressBytesOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const output = decompress(data, { maxOutputLength }, wrapperOf(format));
  return output as Uint8Array<ArrayBuffer>;
}
