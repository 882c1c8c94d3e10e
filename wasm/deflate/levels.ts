/** How hard each level looks for matches. Tuned on prose and JSON with the benchmark. */

/** Up to this level there are short chains only, and the first match is taken. */
export const LAST_GREEDY_LEVEL: u32 = 2;

@unmanaged
export class Effort {
  /** Candidates tried in a position's short chain. */
  shortDepth: u16;
  /** Candidates tried in its long chain. */
  longDepth: u16;
  /** How many bytes on to look for a better match. */
  longestWait: u16;
  /** Candidates tried there, in each chain. */
  lazyShortDepth: u16;
  lazyLongDepth: u16;
  /** A match this long ends the search. */
  enough: u16;
}

/** A row for each level from 1, with the fields of Effort in order. */
// deno-fmt-ignore
const EFFORTS = memory.data<u16>([
   2,  0, 0, 0,  0,  16,
   4,  0, 0, 0,  0,  32,
   1,  2, 1, 0,  1,  32,
   1,  4, 1, 0,  2,  48,
   2,  8, 1, 0,  3,  64,
   2, 16, 1, 1,  4, 128,
   3, 20, 2, 1,  4, 160,
   6, 48, 2, 2, 12, 258,
  12, 96, 2, 4, 24, 258,
]);

/** @inline */
export function effortAt(level: u32): Effort {
  return changetype<Effort>(EFFORTS + (level - 1) * offsetof<Effort>());
}

/** From this level on, optimal/ does the parsing. */
export const FIRST_OPTIMAL_LEVEL: u32 = 10;

@unmanaged
export class Thoroughness {
  /** The comparisons, of 16 bytes each, spent in a position's tree. */
  depth: u16;
  /** How often the ends of blocks are chosen, each time from a better parse. */
  rounds: u16;
  /** The most parses of one block; half as many again fit it to its real codes. */
  passes: u16;
}

/** A row for each level from 10, with the fields of Thoroughness in order. */
// deno-fmt-ignore
const THOROUGHNESS = memory.data<u16>([
   32, 1,  1,
   64, 1,  4,
  128, 2, 10,
]);

/** @inline */
export function thoroughnessAt(level: u32): Thoroughness {
  return changetype<Thoroughness>(
    THOROUGHNESS + (level - FIRST_OPTIMAL_LEVEL) * offsetof<Thoroughness>(),
  );
}
