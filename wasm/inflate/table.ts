/**
 * Decoding tables, indexed by the next bits of input. One 32-bit entry tells the
 * decoder all it needs:
 *
 *     bits 0-5    bits to consume: the code and its extra bits
 *     bits 8-13   the code's own length
 *     bits 16-31  the literal, or the base of the length or distance
 *
 * with flags in between. A code too long for the first level is found through an
 * entry that holds a subtable's index, and its width in place of a code length.
 */
import {
  ALPHABET_SIZE,
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_DISTANCE,
  FIRST_LENGTH,
  HEADER_SYMBOLS,
  LENGTH_SYMBOLS,
  lengthBase,
  lengthExtraBits,
  MAX_CODE_BITS,
  reverseCode,
  runExtraBits,
} from "../format.ts";

export const LITERAL: u32 = 1 << 15;
/** Set with SUBTABLE or END, or alone for a code that no stream may use. */
export const UNUSUAL: u32 = 1 << 14;
export const SUBTABLE: u32 = 1 << 7;
export const END: u32 = 1 << 6;

/** First-level widths: both tables fit in the L1 cache, and prose seldom needs more. */
export const LITERAL_BITS: u32 = 11;
export const DISTANCE_BITS: u32 = 8;

/** Multiplies a code length into both of its fields. */
const LENGTH_FIELDS: u32 = 0x101;

/** Each symbol's entry, before its code length is added. */
export const MEANINGS = memory.data(4 * ALPHABET_SIZE, 16);
export const HEADER_MEANINGS = memory.data(4 * HEADER_SYMBOLS, 16);

function meaningOf(symbol: u32): u32 {
  if (symbol < END_OF_BLOCK) return symbol << 16 | LITERAL;
  if (symbol == END_OF_BLOCK) return UNUSUAL | END;
  let slot = symbol - FIRST_LENGTH;
  if (slot < LENGTH_SYMBOLS) {
    return lengthBase(slot) << 16 | lengthExtraBits(slot);
  }
  slot = symbol - FIRST_DISTANCE;
  if (slot < DISTANCE_SYMBOLS) {
    return distanceBase(slot) << 16 | distanceExtraBits(slot);
  }
  return UNUSUAL;
}

for (let symbol: u32 = 0; symbol < ALPHABET_SIZE; symbol++) {
  store<u32>(symbol << 2, meaningOf(symbol), MEANINGS);
}
for (let symbol: u32 = 0; symbol < HEADER_SYMBOLS; symbol++) {
  store<u32>(symbol << 2, symbol << 16 | runExtraBits(symbol), HEADER_MEANINGS);
}

/** For each code length, its symbols' meanings in order, and their size in bytes. */
const BUCKET_BYTES: u32 = 4 * FIRST_DISTANCE;
const BUCKETS = memory.data((MAX_CODE_BITS + 1) * BUCKET_BYTES, 16);
const BUCKET_SIZES = memory.data(4 * (MAX_CODE_BITS + 1), 16);

/** @inline */
function bucketSize(length: u32): u32 {
  return load<u32>(length << 2, BUCKET_SIZES);
}

function fillBuckets(lengths: usize, symbols: u32, meanings: usize): void {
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
function entryAt(length: u32, at: u32): u32 {
  return load<u32>(length * BUCKET_BYTES + at, BUCKETS) +
    length * LENGTH_FIELDS;
}

/**
 * Enters the codes of up to `width` bits, and returns the next code. The table
 * doubles with each length, so a short code is written once and then copied.
 */
function fillFirstLevel(table: usize, width: u32): u32 {
  let code: u32 = 0;
  store<u32>(table, UNUSUAL + LENGTH_FIELDS);
  for (let length: u32 = 1; length <= width; length++) {
    const half: u32 = 2 << length;
    for (let at = table; at < table + half; at += 16) {
      v128.store(at + half, v128.load(at));
    }
    for (let at: u32 = 0, size = bucketSize(length); at < size; at += 4) {
      store<u32>(
        table + (reverseCode(code++, length) << 2),
        entryAt(length, at),
      );
    }
    code <<= 1;
  }
  return code;
}

function fillSubtables(
  table: usize,
  width: u32,
  longest: u32,
  code: u32,
): void {
  const size: u32 = 1 << longest - width;
  let subtable = (1 << width) - size;
  let lastPrefix: u32 = u32.MAX_VALUE;
  for (let length = width + 1; length <= longest; length++) {
    for (let at: u32 = 0; at < bucketSize(length); at += 4) {
      const bits = reverseCode(code++, length);
      const prefix = bits & (1 << width) - 1;
      if (prefix != lastPrefix) {
        lastPrefix = prefix;
        subtable += size;
        store<u32>(
          table + (prefix << 2),
          subtable << 16 | UNUSUAL | SUBTABLE | longest - width << 8,
        );
      }
      for (
        let index = bits >> width;
        index < size;
        index += 1 << length - width
      ) {
        store<u32>(table + (subtable + index << 2), entryAt(length, at));
      }
    }
    code <<= 1;
  }
}

/**
 * Builds the table for `symbols` code lengths. Returns false unless they make a
 * complete code or, where `mayBeSparse`, one of a single bit or none, as zlib does.
 */
export function buildTable(
  table: usize,
  width: u32,
  lengths: usize,
  symbols: u32,
  meanings: usize,
  mayBeSparse: bool,
): bool {
  fillBuckets(lengths, symbols, meanings);
  let unusedCodes = 1;
  let longest: u32 = 0;
  for (let length: u32 = 1; length <= MAX_CODE_BITS; length++) {
    unusedCodes = 2 * unusedCodes - (bucketSize(length) >> 2);
    longest = select(length, longest, bucketSize(length));
  }
  if (unusedCodes < 0 || unusedCodes > 0 && !(mayBeSparse && longest <= 1)) {
    return false;
  }
  const nextCode = fillFirstLevel(table, width);
  if (longest > width) fillSubtables(table, width, longest, nextCode);
  return true;
}

/** Entries are read as 64 bits so that they can shift the input directly. @inline */
export function lookUp(table: usize, width: u32, bits: u64): u64 {
  return load<u32>(table + ((<u32> bits & (1 << width) - 1) << 2));
}

/** The entry that a SUBTABLE entry leads to. @inline */
export function follow(table: usize, width: u32, bits: u64, entry: u64): u64 {
  const index = <u32> (bits >> width) & (1 << codeLengthOf(entry)) - 1;
  return load<u32>(table + (baseOf(entry) + index << 2));
}

/** @inline */
export function bitCountOf(entry: u64): u32 {
  return <u32> entry & 63;
}

/** @inline */
export function codeLengthOf(entry: u64): u32 {
  return <u32> entry >> 8 & 63;
}

/** @inline */
export function baseOf(entry: u64): u32 {
  return <u32> entry >> 16;
}

/** The extra bits after the code. Shifts ignore the other fields. @inline */
export function extraOf(entry: u64, bits: u64): u32 {
  return <u32> ((bits & ~(<u64> -1 << entry)) >> (entry >> 8));
}
