import { newDecoder, utf8Encoder } from "./utf8.ts";

export type Bytes = ArrayBufferView | ArrayBufferLike | readonly number[];

/** Bytes, or a string that stands for its UTF-8. */
export type Data = Bytes | string;

/** The bytes of `data`, without a copy where there need be none. */
export function toBytes(data: Data, name = "data"): Uint8Array {
  if (data instanceof Uint8Array) return data;
  if (typeof data === "string") return utf8Encoder().encode(data);
  if (ArrayBuffer.isView(data)) {
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  }
  // By tag, since a buffer from another frame is no instance of our ArrayBuffer.
  const tag = Object.prototype.toString.call(data).slice("[object ".length, -1);
  if (tag.endsWith("ArrayBuffer") || tag === "Array") {
    return new Uint8Array(data as ArrayBuffer);
  }
  throw new TypeError(
    `${name} must be a string, a Uint8Array or an ArrayBuffer, not ${tag}`,
  );
}

/** Compressed data is never UTF-8: in a string, each character is one byte, as from `atob`. */
export function toCompressedBytes(data: Data): Uint8Array {
  return typeof data === "string" ? fromLatin1(data) : toBytes(data);
}

/** A character for each byte. The decoder named "latin1" would change 27 of them. */
export function toLatin1(bytes: Uint8Array): string {
  return newDecoder("utf-16le").decode(new Uint16Array(bytes));
}

export function fromLatin1(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The little-endian 32-bit number at `offset`. */
export function readUint32(bytes: Uint8Array, offset: number): number {
  return (bytes[offset] | bytes[offset + 1] << 8 | bytes[offset + 2] << 16 |
    bytes[offset + 3] << 24) >>> 0;
}

/** The low 32 bits of `value`, little-endian. */
export function uint32Bytes(value: number): number[] {
  return [value & 0xff, value >> 8 & 0xff, value >> 16 & 0xff, value >>> 24];
}
