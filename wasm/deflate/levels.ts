/** How hard each level looks for matches. Tuned with `deno task bench:codec`. */

/** Up to this level there is no short table, and the first match is taken. */
export const LAST_GREEDY_LEVEL: u32 = 2;

/** From this level on, a match may also give way to one that starts two bytes later. */
export const FIRST_PATIENT_LEVEL: u32 = 7;

@unmanaged
export class Effort {
  /** Candidates tried in the chain of a position. */
  depth: u16;
  /** Candidates tried in the chain at a match's end, to find a longer one. */
  endDepth: u16;
  /** No longer match is looked for after one of this length. */
  enough: u16;
}

/** A row for each level from 1, with the fields of Effort in order. */
// deno-fmt-ignore
const EFFORTS = memory.data<u16>([
   1,   0,   0,
   3,   0,   0,
   2,   2,  16,
   2,   6,  32,
   2,  10,  64,
   2,  20, 128,
   4,  20, 128,
  12,  48, 258,
  32, 128, 258,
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
  /**
   * The most parses of one block by estimated costs. Up to half as many more
   * follow, by the lengths of its real codes.
   */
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
