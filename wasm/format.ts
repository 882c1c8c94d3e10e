/** What RFC 1951 fixes. Tuning choices live with the code that they tune. */

export const WINDOW_SIZE: u32 = 32768;
export const MIN_MATCH: u32 = 3;
export const MAX_MATCH: u32 = 258;
export const MAX_STORED_LENGTH: u32 = 65535;
export const MAX_CODE_BITS: u32 = 15;

export const BLOCK_STORED: u32 = 0;
export const BLOCK_FIXED: u32 = 1;
export const BLOCK_DYNAMIC: u32 = 2;

// Both alphabets share one numbering here: literals, the end of a block and
// match lengths come first, and distances follow.
export const END_OF_BLOCK: u32 = 256;
export const FIRST_LENGTH: u32 = 257;
export const FIRST_DISTANCE: u32 = 288;
export const ALPHABET_SIZE: u32 = 320;
export const LENGTH_SYMBOLS: u32 = 29;
export const DISTANCE_SYMBOLS: u32 = 30;

// A dynamic block's header spells its code lengths in a third alphabet: the
// lengths 0 to 15, and three kinds of run.
export const HEADER_SYMBOLS: u32 = 19;
export const MAX_HEADER_CODE_BITS: u32 = 7;
export const REPEAT_PREVIOUS: u32 = 16;
export const FEW_ZEROS: u32 = 17;
export const MANY_ZEROS: u32 = 18;

/** The order in which a header gives the code lengths of its own alphabet. */
// deno-fmt-ignore
export const HEADER_ORDER = memory.data<u8>([
  16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
]);

/** The extra bits after a header symbol. @inline */
export function runExtraBits(symbol: u32): u32 {
  if (symbol < REPEAT_PREVIOUS) return 0;
  return symbol == MANY_ZEROS ? 7 : symbol - REPEAT_PREVIOUS + 2;
}

/** The shortest run that a header symbol stands for. @inline */
export function shortestRun(symbol: u32): u32 {
  return symbol == MANY_ZEROS ? 11 : 3;
}

export function lengthExtraBits(slot: u32): u32 {
  return slot < 8 || slot == LENGTH_SYMBOLS - 1 ? 0 : (slot >> 2) - 1;
}

/** The shortest match of the length symbol `FIRST_LENGTH + slot`. */
export function lengthBase(slot: u32): u32 {
  if (slot == LENGTH_SYMBOLS - 1) return MAX_MATCH;
  return MIN_MATCH +
    (slot < 4 ? slot : (4 + (slot & 3)) << lengthExtraBits(slot));
}

export function distanceExtraBits(slot: u32): u32 {
  return slot < 4 ? 0 : (slot >> 1) - 1;
}

/** The nearest match of the distance symbol `FIRST_DISTANCE + slot`. */
export function distanceBase(slot: u32): u32 {
  return 1 + (slot < 2 ? slot : (2 + (slot & 1)) << distanceExtraBits(slot));
}

/** The code lengths of a fixed block, a byte a symbol. */
export const FIXED_LENGTHS = memory.data(ALPHABET_SIZE, 16);
memory.fill(FIXED_LENGTHS, 8, FIRST_DISTANCE);
memory.fill(FIXED_LENGTHS + 144, 9, 112);
memory.fill(FIXED_LENGTHS + END_OF_BLOCK, 7, 24);
memory.fill(FIXED_LENGTHS + FIRST_DISTANCE, 5, ALPHABET_SIZE - FIRST_DISTANCE);

const REVERSED_BYTES = memory.data(256);
for (let byte: u32 = 1; byte < 256; byte++) {
  const rest = load<u8>(byte >> 1, REVERSED_BYTES) >> 1;
  store<u8>(byte, rest | byte << 7, REVERSED_BYTES);
}

/** Codes are defined from their top bit but travel lowest bit first. @inline */
export function reverseCode(code: u32, length: u32): u32 {
  const high = <u32> load<u8>(code & 0xff, REVERSED_BYTES) << 8;
  return (high | load<u8>(code >> 8, REVERSED_BYTES)) >> (16 - length);
}
