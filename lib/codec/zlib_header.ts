/** The header of a zlib stream (RFC 1950). */
import { Z_DEFLATED } from "./constants.ts";
import { corrupt } from "./errors.ts";
import { adlerBytes } from "./wrappers.ts";

const HAS_DICTIONARY = 0x20;

/** The first two bytes, read as one number, are a multiple of this. */
const CHECK_DIVISOR = 31;

/** `effort` hints at the level, from 0 for the fastest to 3 for the smallest. */
export function writeZlibHeader(
  windowBits: number,
  effort: number,
  dictionaryId: number | undefined,
): number[] {
  // zlib has no 256-byte window, and announces the next size up.
  const method = Z_DEFLATED | Math.max(windowBits, 9) - 8 << 4;
  let flags = effort << 6 | (dictionaryId === undefined ? 0 : HAS_DICTIONARY);
  flags += CHECK_DIVISOR - (method << 8 | flags) % CHECK_DIVISOR;
  return dictionaryId === undefined
    ? [method, flags]
    : [method, flags, ...adlerBytes(dictionaryId)];
}

/** Checks the header at `start`, and says where it ends; undefined if it is not all there yet. */
export function readZlibHeader(
  input: Uint8Array,
  start: number,
  maxWindowBits: number,
): { dictionaryId?: number; end: number } | undefined {
  const method = input[start];
  const flags = input[start + 1];
  if ((method << 8 | flags) % CHECK_DIVISOR) {
    throw corrupt("incorrect header check");
  }
  if ((method & 0xf) !== Z_DEFLATED) {
    throw corrupt("unknown compression method");
  }
  if ((method >> 4) + 8 > Math.max(maxWindowBits, 9)) {
    throw corrupt("invalid window size");
  }
  if (!(flags & HAS_DICTIONARY)) return { end: start + 2 };
  if (input.length < start + 6) return;
  const id = new DataView(input.buffer, input.byteOffset).getUint32(start + 2);
  return { dictionaryId: id, end: start + 6 };
}
