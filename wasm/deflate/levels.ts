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
