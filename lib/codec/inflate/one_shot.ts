/** pako's decompressing functions: all of the input in, all of the output back. */
import { type Data, toCompressedBytes } from "../binary.ts";
import { type InflateOptions, inflateSettings, wantsText } from "../options.ts";
import { collect } from "../output.ts";
import { fromUtf8 } from "../utf8.ts";
import type { Wrapper } from "../wrappers.ts";
import { Decoder } from "./decoder.ts";

type TextOptions = InflateOptions & ({ to: "string" } | { toText: true });

export function decompress(
  data: Data,
  options: InflateOptions | undefined,
  wrapper?: Wrapper,
): Uint8Array<ArrayBuffer> | string {
  const settings = inflateSettings(options ?? {}, wrapper);
  const bytes = toCompressedBytes(data);
  const isText = wantsText(options ?? {});
  const output = collect(
    (sink) => new Decoder(settings, sink).write(bytes, true),
    !isText,
  );
  return isText ? fromUtf8(output) : output;
}

/** Decompresses zlib or gzip data. Throws a `CodecError` unless it is whole and sound. */
export function inflate(data: Data, options: TextOptions): string;
export function inflate(
  data: Data,
  options?: InflateOptions,
): Uint8Array<ArrayBuffer>;
export function inflate(
  data: Data,
  options?: InflateOptions,
): Uint8Array | string {
  return decompress(data, options);
}

/** Decompresses data that has no wrapper. Throws a `CodecError` unless it is whole. */
export function inflateRaw(data: Data, options: TextOptions): string;
export function inflateRaw(
  data: Data,
  options?: InflateOptions,
): Uint8Array<ArrayBuffer>;
export function inflateRaw(
  data: Data,
  options?: InflateOptions,
): Uint8Array | string {
  return decompress(data, options, "raw");
}
