/** pako's compressing functions: all of the input in, all of the output back. */
import { type Data, toBytes } from "../binary.ts";
import { Z_FINISH } from "../constants.ts";
import { type DeflateOptions, deflateSettings } from "../options.ts";
import { collect } from "../output.ts";
import type { Wrapper } from "../wrappers.ts";
import { Encoder } from "./encoder.ts";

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
  }, true);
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
