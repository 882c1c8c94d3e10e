/** pako's functions: all of the input in, all of the output back. */
import { type Data, toBytes, toCompressedBytes } from "./binary.ts";
import { Z_FINISH } from "./constants.ts";
import { Decoder } from "./decoder.ts";
import { Encoder } from "./encoder.ts";
import {
  type DeflateOptions,
  deflateSettings,
  type InflateOptions,
  inflateSettings,
  wantsText,
  type Wrapper,
} from "./options.ts";
import { collect } from "./output.ts";

type TextOptions = InflateOptions & ({ to: "string" } | { toText: true });

/** Prose inflates to about 3 times its size, and JSON to about 6. */
const EXPECTED_EXPANSION = 8;

const utf8 = new TextDecoder();

export function compress(
  data: Data,
  options: DeflateOptions | undefined,
  wrapper?: Wrapper,
): Uint8Array<ArrayBuffer> {
  const settings = deflateSettings(options ?? {}, wrapper);
  const bytes = toBytes(data);
  return collect((sink) => {
    const encoder = new Encoder(settings, sink);
    encoder.header = options?.header;
    encoder.write(bytes, Z_FINISH);
  }).slice();
}

export function decompress(
  data: Data,
  options: InflateOptions | undefined,
  wrapper?: Wrapper,
): Uint8Array<ArrayBuffer> | string {
  const settings = inflateSettings(options ?? {}, wrapper);
  const bytes = toCompressedBytes(data);
  const output = collect(
    (sink) => new Decoder(settings, sink).write(bytes, true),
    bytes.length * EXPECTED_EXPANSION,
  );
  return options && wantsText(options) ? utf8.decode(output) : output.slice();
}

/** Compresses `data` in the zlib format. */
export function deflate(
  data: Data,
  options?: DeflateOptions,
): Uint8Array<ArrayBuffer> {
  return compress(data, options);
}

/** Compresses `data` with no wrapper and no checksum. */
export function deflateRaw(
  data: Data,
  options?: DeflateOptions,
): Uint8Array<ArrayBuffer> {
  return compress(data, options, "raw");
}

/** Compresses `data` in the gzip format. */
export function gzip(
  data: Data,
  options?: DeflateOptions,
): Uint8Array<ArrayBuffer> {
  return compress(data, options, "gzip");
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
