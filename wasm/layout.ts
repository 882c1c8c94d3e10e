/** The memory map. Each region starts where the one before it ends. */
import { ALPHABET_SIZE, WINDOW_SIZE } from "./format.ts";

const KB: u32 = 1024;

/** Room after a buffer for wide loads and stores that run past its end. */
const SLACK: u32 = 512;

/** Below this lie the small tables that files declare with `memory.data`. */
const STATIC_END: usize = 96 * KB;

// Scratch: nothing here outlives a call, so streams share it.

/** Compressed input, or any bytes to checksum. */
export const INPUT: usize = STATIC_END;
export const INPUT_SIZE: u32 = 32 * KB;
/** Pairs of address and length: what a stream must save to be resumed. */
export const RANGES: usize = INPUT + INPUT_SIZE + SLACK;
/** Holds the most that one run can write: 31 bits a token, and a window more. */
export const DEFLATE_OUTPUT: usize = RANGES + 64;

// The compressing stream.

/** Positions in the text are 16 bits, which keeps the chains small. */
export const TEXT_SIZE: u32 = 2 * WINDOW_SIZE;
export const MAX_HASH_BITS: u32 = 16;
const MAX_TOKENS: u32 = 60 * KB;

export const DEFLATE_STATE: usize = DEFLATE_OUTPUT + 384 * KB;
export const BLOCK_COUNTS: usize = DEFLATE_STATE + 128;
export const BATCH_COUNTS: usize = BLOCK_COUNTS + 4 * ALPHABET_SIZE;
export const TOKENS: usize = BATCH_COUNTS + 4 * ALPHABET_SIZE;
/** Text too old to match, kept in case its block is best stored as it is. */
export const OLD_TEXT: usize = TOKENS + 4 * MAX_TOKENS;
export const TEXT: usize = OLD_TEXT + WINDOW_SIZE;
export const SHORT_HEADS: usize = TEXT + TEXT_SIZE + SLACK;
export const LONG_HEADS: usize = SHORT_HEADS + (2 << MAX_HASH_BITS);
export const SHORT_LINKS: usize = LONG_HEADS + (2 << MAX_HASH_BITS);
export const LONG_LINKS: usize = SHORT_LINKS + 2 * TEXT_SIZE + SLACK;

// The decompressing stream.

export const INFLATE_STATE: usize = LONG_LINKS + 2 * TEXT_SIZE + SLACK;
/** A first level, and a subtable for at most every second symbol. */
export const LITERAL_TABLE: usize = INFLATE_STATE + 64;
export const DISTANCE_TABLE: usize = LITERAL_TABLE + 4 * (2048 + 144 * 16);
export const INFLATE_HISTORY: usize = DISTANCE_TABLE + 4 * (256 + 16 * 128);
export const INFLATE_HISTORY_END: usize = INFLATE_HISTORY + WINDOW_SIZE;
export const INFLATE_OUTPUT_END: usize = INFLATE_HISTORY_END + 128 * KB;

const MEMORY_END: usize = INFLATE_OUTPUT_END + SLACK;

assert(__heap_base <= STATIC_END);
memory.grow(<i32> (MEMORY_END >> 16) + 1 - memory.size());

/** Lists a range that a stream must save, and returns the new count. */
export function addRange(count: u32, start: usize, end: usize): u32 {
  store<u32>(count << 3, start, RANGES);
  store<u32>(count << 3, end - start, RANGES + 4);
  return count + 1;
}
