/** The checksum and trailer of each wrapper around deflate data. */
import { uint32Bytes } from "./binary.ts";

export type Wrapper = "raw" | "zlib" | "gzip";

export const INITIAL_CHECKSUMS: Record<Wrapper, number> = {
  raw: 0,
  zlib: 1,
  gzip: 0,
};

/** zlib writes its numbers big-endian. */
export function adlerBytes(adler: number): number[] {
  return [adler >>> 24, adler >> 16 & 0xff, adler >> 8 & 0xff, adler & 0xff];
}

/** What follows the last block, given the content's checksum and length. */
export function trailerOf(
  wrapper: Wrapper,
  checksum: number,
  length: number,
): number[] {
  if (wrapper === "zlib") return adlerBytes(checksum);
  if (wrapper === "raw") return [];
  return uint32Bytes(checksum).concat(uint32Bytes(length));
}
