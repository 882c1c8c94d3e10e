/** The decompressor's memory map. */
import { END_OF_BLOCK, WINDOW_SIZE } from "../format.ts";
import { KB, reserve, SHARED_END, SLACK } from "../layout.ts";

export const INFLATE_STATE: usize = SHARED_END;
/** The code length of each literal. */
export const LITERAL_LENGTHS: usize = INFLATE_STATE + 64;
/** A first level, and a subtable for at most every second symbol. */
export const LITERAL_TABLE: usize = LITERAL_LENGTHS + END_OF_BLOCK;
export const DISTANCE_TABLE: usize = LITERAL_TABLE + 4 * (2048 + 144 * 16);
export const INFLATE_HISTORY: usize = DISTANCE_TABLE + 4 * (256 + 16 * 128);
export const INFLATE_HISTORY_END: usize = INFLATE_HISTORY + WINDOW_SIZE;
export const INFLATE_OUTPUT_END: usize = INFLATE_HISTORY_END + 128 * KB;

reserve(INFLATE_OUTPUT_END + SLACK);
