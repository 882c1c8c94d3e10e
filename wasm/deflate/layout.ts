/** The compressor's memory map. */
import { ALPHABET_SIZE, WINDOW_SIZE } from "../format.ts";
import { KB, reserve, SHARED_END, SLACK } from "../layout.ts";

/** Up to level 9, positions in the text are 16 bits, which keeps the chains small. */
export const TEXT_SIZE: u32 = 2 * WINDOW_SIZE;
/** From level 10, the text holds a window and this much more, parsed as a whole. */
export const SEGMENT_SIZE: u32 = 512 * KB;
export const LONG_TEXT_SIZE: u32 = WINDOW_SIZE + SEGMENT_SIZE;
export const MAX_HASH_BITS: u32 = 16;
export const TREE_HASH_BITS: u32 = 15;
/** Prose has about 2 matches worth keeping at each position, and JSON 3. */
const MAX_MATCHES: u32 = 5 * LONG_TEXT_SIZE;
/** A segment is cut into at most this many cells, and blocks end only between them. */
export const MAX_CELLS: u32 = 256;
export const COUNTS_BYTES: u32 = 4 * ALPHABET_SIZE;

// What a stream keeps between calls.

export const DEFLATE_STATE: usize = SHARED_END;
export const BLOCK_COUNTS: usize = DEFLATE_STATE + 128;
export const BATCH_COUNTS: usize = BLOCK_COUNTS + COUNTS_BYTES;
export const TOKENS: usize = BATCH_COUNTS + COUNTS_BYTES;
/** Text too old to match, kept in case its block is best stored as it is. */
export const OLD_TEXT: usize = TOKENS + 4 * LONG_TEXT_SIZE;
export const TEXT: usize = OLD_TEXT + WINDOW_SIZE;
export const SHORT_HEADS: usize = TEXT + LONG_TEXT_SIZE + SLACK;
export const LONG_HEADS: usize = SHORT_HEADS + (2 << MAX_HASH_BITS);
export const SHORT_LINKS: usize = LONG_HEADS + (2 << MAX_HASH_BITS);
export const LONG_LINKS: usize = SHORT_LINKS + 2 * TEXT_SIZE + SLACK;
export const TREE_ROOTS: usize = LONG_LINKS + 2 * TEXT_SIZE + SLACK;
export const TREE_NODES: usize = TREE_ROOTS + (4 << TREE_HASH_BITS);

// Scratch: nothing from here on outlives a call.

/** Holds the most that one run can write: a whole text, stored. */
export const DEFLATE_OUTPUT: usize = TREE_NODES + 8 * WINDOW_SIZE;
/** By position: the address of its first match. */
export const FIRST_MATCH: usize = DEFLATE_OUTPUT + LONG_TEXT_SIZE + 64 * KB;
export const MATCHES: usize = FIRST_MATCH + 4 * LONG_TEXT_SIZE + SLACK;
export const MATCHES_END: usize = MATCHES + 4 * MAX_MATCHES;
/** By position: the cost of the cheapest path to the block's end, and its first step. */
export const PATH_COSTS: usize = MATCHES_END + SLACK;
export const STEPS: usize = PATH_COSTS + 4 * LONG_TEXT_SIZE + SLACK;
/** By cell: the counts of all symbols before it. */
export const CELL_COUNTS: usize = STEPS + 2 * LONG_TEXT_SIZE + SLACK;

reserve(CELL_COUNTS + (MAX_CELLS + 1) * COUNTS_BYTES);
