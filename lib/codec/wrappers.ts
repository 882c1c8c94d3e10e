/** How each wrapper vouches for its content. */
import { uint32Bytes } from "./binary.ts";
import { type Checksum, wasm } from "./engine.ts";
import type { Wrapper } from "./options.ts";
import { adlerBytes } from "./zlib_header.ts";

interface Check {
  initial: number;
  update: Checksum;
  /** What follows the last block, given the content's checksum and length. */
  trailer(checksum: number, length: number): number[];
}

export const CHECKS: Record<Wrapper, Check> = {
  raw: { initial: 0, update: () => 0, trailer: () => [] },
  zlib: { initial: 1, update: wasm.adler32, trailer: adlerBytes },
  gzip: {
    initial: 0,
    update: wasm.crc32,
    trailer: (crc, length) => uint32Bytes(crc).concat(uint32Bytes(length)),
  },
};
