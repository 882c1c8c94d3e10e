/**
 * The frame around stored text, and its uncompressed method. Nothing here needs
 * the wasm, so a page that failed to load it can still keep what was written.
 *
 * Byte 0 is the format version, byte 1 the method, bytes 2 to 5 the CRC-32 of
 * the text's UTF-8 (little-endian), and the rest is the body.
 */
import { readUint32, toBytes, uint32Bytes } from "./binary.ts";
import { crc32 } from "./crc32.ts";
import { CodecError, corrupt } from "./errors.ts";
import { newDecoder, type Utf8Decoder } from "./utf8.ts";

const FORMAT_VERSION = 1;
export const FRAME_LENGTH = 6;

/** The body is the text's UTF-8. */
export const METHOD_PLAIN = 0;

let decoder: Utf8Decoder | undefined;

export function frame(
  method: number,
  checksum: number,
  body: Uint8Array,
): Uint8Array<ArrayBuffer> {
  const packed = new Uint8Array(FRAME_LENGTH + body.length);
  packed[0] = FORMAT_VERSION;
  packed[1] = method;
  packed.set(uint32Bytes(checksum), 2);
  packed.set(body, FRAME_LENGTH);
  return packed;
}

/** The method that `packed` names. Throws if its frame is cut or unknown. */
export function methodOf(packed: Uint8Array): number {
  if (!(packed instanceof Uint8Array)) {
    throw new TypeError("packed text must be a Uint8Array");
  }
  if (packed.length < FRAME_LENGTH) {
    throw new CodecError("truncated", "packed text is cut short");
  }
  if (packed[0] !== FORMAT_VERSION) {
    throw corrupt(`unknown packed text version ${packed[0]}`);
  }
  return packed[1];
}

/** Decodes `utf8` if its `checksum` is the one in the frame of `packed`. */
export function verifiedText(
  packed: Uint8Array,
  utf8: Uint8Array,
  checksum: number,
): string {
  if (readUint32(packed, 2) !== checksum) {
    throw corrupt("incorrect data check");
  }
  decoder ??= newDecoder("utf-8", { ignoreBOM: true });
  return decoder.decode(utf8);
}

export function assertText(text: unknown): void {
  if (typeof text !== "string") {
    throw new TypeError(`text must be a string, not ${typeof text}`);
  }
}

/** Stores `text` uncompressed, in a form that `unpackText` reads. */
export function packPlainText(text: string): Uint8Array<ArrayBuffer> {
  assertText(text);
  const utf8 = toBytes(text);
  return frame(METHOD_PLAIN, crc32(utf8), utf8);
}

/** Whether `unpackPlainText` can read `packed`, so the wasm need not load. */
export function isPlainText(packed: Uint8Array): boolean {
  return methodOf(packed) === METHOD_PLAIN;
}

/** Reads what `packPlainText` wrote. */
export function unpackPlainText(packed: Uint8Array): string {
  if (!isPlainText(packed)) {
    throw corrupt(`unknown packed text method ${packed[1]}`);
  }
  const utf8 = packed.subarray(FRAME_LENGTH);
  return verifiedText(packed, utf8, crc32(utf8));
}
