/**
 * Decoding tables, indexed by the next bits of input. One 32-bit entry tells the
 * decoder all it needs:
 *
 *     bits 0-5    bits to consume: the code and its extra bits
 *     bits 8-13   the code's own length, plus SPARE_BITS
 *     bits 16-31  the base of a distance; or a byte of literal, and above it
 *                 a byte for the base of a length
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
  MIN_MATCH,
  runExtraBits,
} from "../format.ts";

export const LITERAL: u32 = 1 << 15;
/** Set with SUBTABLE or END, or alone for a code that no stream may use. */
export const UNUSUAL: u32 = 1 << 14;
export const SUBTABLE: u32 = 1 << 7;
export const END: u32 = 1 << 6;
/** In an entry that is not UNUSUAL, the same bit marks two symbols: see pairs.ts. */
export const PAIR: u32 = END;

/**
 * Input is looked up with this many meaningless bits below it. A mask then gives
 * an entry's offset in bytes, which spares each lookup a shift that all must wait for.
 */
export const SPARE_BITS: u32 = 2;

/** First-level widths: both tables fit in the L1 cache, and prose seldom needs more. */
export const LITERAL_BITS: u32 = 11;
export const MAX_LITERAL_BITS: u32 = 12;
export const DISTANCE_BITS: u32 = 8;

/** Multiplies a code length into both of its fields. */
export const LENGTH_FIELDS: u32 = 0x101;

/** Each symbol's entry, before its code length is added. */
export const MEANINGS = memory.data(4 * ALPHABET_SIZE, 16);
export const HEADER_MEANINGS = memory.data(4 * HEADER_SYMBOLS, 16);

function meaningOf(symbol: u32): u32 {
  if (symbol < END_OF_BLOCK) return symbol << 16 | LITERAL;
  if (symbol == END_OF_BLOCK) return UNUSUAL | END;
  let slot = symbol - FIRST_LENGTH;
  if (slot < LENGTH_SYMBOLS) {
    return lengthBase(slot) - MIN_MATCH << 24 | lengthExtraBits(slot);
  }
  slot = symbol - FIRST_DISTANCE;
  if (slot < DISTANCE_SYMBOLS) {
    return distanceBase(slot) << 16 | distanceExtraBits(slot);
  }
  return UNUSUAL;
}

for (let symbol: u32 = 0; symbol < ALPHABET_SIZE; symbol++) {
  store<u32>(symbol << 2, meaningOf(symbol) | SPARE_BITS << 8, MEANINGS);
}
for (let symbol: u32 = 0; symbol < HEADER_SYMBOLS; symbol++) {
  store<u32>(
    symbol << 2,
    symbol << 16 | SPARE_BITS << 8 | runExtraBits(symbol),
    HEADER_MEANINGS,
  );
}

/** Entries are read as 64 bits so that they can shift the input directly. @inline */
export function lookUp(table: usize, width: u32, bits: u64): u64 {
  return load<u32>(table + (<u32> bits & (4 << width) - 4));
}

/** The entry that a SUBTABLE entry leads to. @inline */
export function follow(table: usize, width: u32, bits: u64, entry: u64): u64 {
  const index = <u32> (bits >> width + SPARE_BITS) &
    (1 << codeLengthOf(entry)) - 1;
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

/** The length of the match that a length's entry begins. @inline */
export function matchLengthOf(entry: u64, bits: u64): u32 {
  return (<u32> entry >> 24) + MIN_MATCH + extraOf(entry, bits);
}

/** The extra bits after the code. Shifts ignore the other fields. @inline */
export function extraOf(entry: u64, bits: u64): u32 {
  return <u32> ((bits & ~(<u64> -4 << entry)) >> (entry >> 8));
}
