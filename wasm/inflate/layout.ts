/** The decompressor's memory map. */
import { END_OF_BLOCK, WINDOW_SIZE } from "../format.ts";
import { FIRST_SLOT, KB, reserve, reserveSlotAfter, SLACK } from "../layout.ts";

// Offsets in a slot, which begins with an InflateState.

/** A byte that says if the tables hold the fixed codes. The next stream may reuse those. */
export const HAS_FIXED_CODES: usize = 64;
/** The width in bits of the literal table's first level. */
export const LITERAL_WIDTH: usize = HAS_FIXED_CODES + 4;
/** The offset at which each table ends, so that no more than that is ever copied. */
export const LITERAL_TABLE_END: usize = LITERAL_WIDTH + 4;
export const DISTANCE_TABLE_END: usize = LITERAL_TABLE_END + 4;
/** The code length of each literal. */
export const LITERAL_LENGTHS: usize = HAS_FIXED_CODES + 64;
/** A first level, and a subtable for at most every second symbol. */
export const LITERAL_TABLE: usize = LITERAL_LENGTHS + END_OF_BLOCK;
export const DISTANCE_TABLE: usize = LITERAL_TABLE + 4 * (4096 + 144 * 8);
/** The history that matches copy from, and the new output after it. */
export const OUTPUT: usize = DISTANCE_TABLE + 4 * (256 + 16 * 128);
export const OUTPUT_END: usize = OUTPUT + 2 * WINDOW_SIZE;
/** The first slot has more room, so that it moves its history less often. */
export const FIRST_OUTPUT_END: usize = OUTPUT_END + 96 * KB;

const SLOT_SIZE: usize = OUTPUT_END + SLACK;
const MORE_SLOTS: usize = FIRST_SLOT + FIRST_OUTPUT_END + SLACK;
reserve(MORE_SLOTS);

export function reserveSlot(added: u32): usize {
  return reserveSlotAfter(MORE_SLOTS, SLOT_SIZE, added);
}
