/** How hard each level looks for matches. Tuned on prose and JSON with the benchmark. */

/** Up to this level there are short chains only, and the first match is taken. */
export const LAST_GREEDY_LEVEL: u32 = 2;

@unmanaged
export class Effort {
  /** Candidates tried in a position's short chain. */
  shortDepth: u16;
  /** Candidates tried in its long chain. */
  longDepth: u16;
  /** Candidates tried one byte on, to see whether waiting pays. */
  lazyDepth: u16;
  /** A match this long ends the search. */
  enough: u16;
}

// deno-fmt-ignore
export const EFFORTS = memory.data<u16>([
  2,   0,   0,  16,
  4,   0,   0,  32,
  1,   2,   1,  32,
  1,   3,   2,  48,
  1,   4,   3,  64,
  2,   8,   4, 128,
  4,  16,  12, 160,
  8,  48,  32, 258,
  16, 256, 256, 258,
]);

/** @inline */
export function effortAt(level: u32): Effort {
  return changetype<Effort>(EFFORTS + (level - 1) * offsetof<Effort>());
}
