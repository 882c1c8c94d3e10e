/** The header of a zlib stream (RFC 1950). */
import { Z_DEFLATED } from "./constants.ts";
import { checksumOf, wasm } from "./engine.ts";
import { CodecError, corrupt } from "./errors.ts";

const HAS_DICTIONARY = 0x20;

/** The first two bytes, read as one number, are a multiple of this. */
const CHECK_DIVISOR = 31;

/** zlib writes its numbers big-endian. */
export function adlerBytes(adler: number): number[] {
  return [adler >>> 24, adler >> 16 & 0xff, adler >> 8 & 0xff, adler & 0xff];
}

function dictionaryId(dictionary: Uint8Array): number[] {
  return adlerBytes(checksumOf(dictionary, wasm.adler32, 1));
}

/** `effort` hints at the level, from 0 for the fastest to 3 for the smallest. */
export function writeZlibHeader(
  windowBits: number,
  effort: number,
  dictionary: Uint8Array | undefined,
): number[] {
  // zlib has no 256-byte window, and announces the next size up.
  const method = Z_DEFLATED | Math.max(windowBits, 9) - 8 << 4;
  let flags = effort << 6 | (dictionary ? HAS_DICTIONARY : 0);
  flags += CHECK_DIVISOR - (method << 8 | flags) % CHECK_DIVISOR;
  return dictionary
    ? [method, flags, ...dictionaryId(dictionary)]
    : [method, flags];
}

/** Checks the header at `start`, and says where it ends; undefined if it is not all there yet. */
export function readZlibHeader(
  input: Uint8Array,
  start: number,
  maxWindowBits: number,
  dictionary: Uint8Array | undefined,
): { usesDictionary: boolean; end: number } | undefined {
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
  if (!(flags & HAS_DICTIONARY)) {
    return { usesDictionary: false, end: start + 2 };
  }

  if (input.length < start + 6) return;
  if (
    !dictionary ||
    dictionaryId(dictionary).some((byte, i) => byte !== input[start + 2 + i])
  ) {
    throw new CodecError("need_dictionary", "need dictionary");
  }
  return { usesDictionary: true, end: start + 6 };
}
