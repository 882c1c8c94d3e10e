/** A code's symbols, sorted by their length: the order in which codes are given out. */
import { FIRST_DISTANCE, MAX_CODE_BITS } from "../format.ts";
import { LENGTH_FIELDS } from "./entry.ts";

/** For each code length, its symbols' meanings in order, and their size in bytes. */
const BUCKET_BYTES: u32 = 4 * FIRST_DISTANCE;
const BUCKETS = memory.data((MAX_CODE_BITS + 1) * BUCKET_BYTES, 16);
/** In the same order: each symbol's code, with its bits reversed as in the input. */
const CODES = memory.data((MAX_CODE_BITS + 1) * BUCKET_BYTES, 16);
const BUCKET_SIZES = memory.data(4 * (MAX_CODE_BITS + 1), 16);

/** @inline */
export function bucketSize(length: u32): u32 {
  return load<u32>(length << 2, BUCKET_SIZES);
}

export function fillBuckets(
  lengths: usize,
  symbols: u32,
  meanings: usize,
): void {
  for (let at: u32 = 0; at <= 4 * MAX_CODE_BITS; at += 16) {
    v128.store(at, i32x4.splat(0), BUCKET_SIZES);
  }
  for (let first: u32 = 0; first < symbols; first += 32) {
    // Text uses a third of the alphabet, so visit only the symbols with a code.
    const zero = i8x16.splat(0);
    let used: u32 =
      i8x16.bitmask(i8x16.gt_s(v128.load(lengths + first), zero)) |
      i8x16.bitmask(i8x16.gt_s(v128.load(lengths + first, 16), zero)) << 16;
    if (symbols - first < 32) used &= (1 << symbols - first) - 1;
    for (; used; used &= used - 1) {
      const symbol = first + ctz(used);
      const length: u32 = load<u8>(lengths + symbol);
      const size = bucketSize(length);
      store<u32>(
        length * BUCKET_BYTES + size,
        load<u32>(meanings + (symbol << 2)),
        BUCKETS,
      );
      store<u32>(length << 2, size + 4, BUCKET_SIZES);
    }
  }
}

/** @inline */
export function entryAt(length: u32, at: u32): u32 {
  return load<u32>(length * BUCKET_BYTES + at, BUCKETS) +
    length * LENGTH_FIELDS;
}

/** @inline */
export function codeAt(length: u32, at: u32): u32 {
  return load<u32>(length * BUCKET_BYTES + at, CODES);
}

/** @inline */
export function setCode(length: u32, at: u32, code: u32): void {
  store<u32>(length * BUCKET_BYTES + at, code, CODES);
}
