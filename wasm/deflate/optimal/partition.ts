/**
 * Chooses where the blocks of a parsed segment end.
 *
 * The path is cut into cells, and the symbols before each cell are counted, so
 * that one subtraction gives the counts of any run of cells. The best partition
 * up to a cell is then the best one up to some earlier cell, plus one block.
 */
import { sumLanes } from "../../lanes.ts";
import { estimateBits } from "../entropy.ts";
import { CELL_COUNTS, COUNTS_BYTES, MAX_CELLS } from "../layout.ts";
import { countPath } from "./path.ts";

/**
 * Smaller cells would find better block ends, but the time grows with the
 * square of their number.
 */
const MIN_CELL_SIZE: u32 = 512;

/** A header's size, estimated: a fixed part, and more for each symbol with a code. */
const HEADER_BITS: f32 = 120;
const HEADER_BITS_PER_SYMBOL: f32 = 3.5;

// By cell.
const STARTS = memory.data(4 * (MAX_CELLS + 1), 16);
/** The bits of the best partition of all from this cell on. */
const BEST_BITS = memory.data(4 * (MAX_CELLS + 1), 16);
/** The cell after that partition's first block. */
const NEXT = memory.data(4 * (MAX_CELLS + 1), 16);

/** What `countCells` counted. */
export const RUN_COUNTS = memory.data(COUNTS_BYTES, 16);

/** @inline */
export function startOf(cell: u32): i32 {
  return load<i32>(cell << 2, STARTS);
}

/** The cell that begins the block after the one that `cell` begins. @inline */
export function nextBlock(cell: u32): u32 {
  return load<u32>(cell << 2, NEXT);
}

/** Counts the symbols from cell `first` up to cell `end`, and returns how many differ. */
export function countCells(first: u32, end: u32): u32 {
  const before = CELL_COUNTS + first * COUNTS_BYTES;
  const after = CELL_COUNTS + end * COUNTS_BYTES;
  let used = i32x4.splat(0);
  for (let at: u32 = 0; at < COUNTS_BYTES; at += 16) {
    const counts = i32x4.sub(v128.load(after + at), v128.load(before + at));
    v128.store(at, counts, RUN_COUNTS);
    used = i32x4.sub(used, i32x4.gt_s(counts, i32x4.splat(0)));
  }
  return sumLanes(used);
}

function cutIntoCells(start: i32, end: i32): u32 {
  const size: i32 = max<u32>((end - start) / MAX_CELLS + 1, MIN_CELL_SIZE);
  memory.fill(CELL_COUNTS, 0, COUNTS_BYTES);
  store<i32>(STARTS, start);
  let cells: u32 = 0;
  for (let position = start; position < end;) {
    const counts = CELL_COUNTS + ++cells * COUNTS_BYTES;
    memory.copy(counts, counts - COUNTS_BYTES, COUNTS_BYTES);
    position = countPath(position, min(position + size, end), counts);
    store<i32>(cells << 2, position, STARTS);
  }
  return cells;
}

/** Partitions the path from `start` to `end`, and returns the number of cells. */
export function partition(start: i32, end: i32): u32 {
  const cells = cutIntoCells(start, end);
  store<f32>(cells << 2, 0, BEST_BITS);
  for (let first: i32 = cells - 1; first >= 0; first--) {
    let best = f32.MAX_VALUE;
    for (let next: u32 = first + 1; next <= cells; next++) {
      const symbols = <f32> countCells(first, next);
      const bits = HEADER_BITS + HEADER_BITS_PER_SYMBOL * symbols +
        estimateBits(RUN_COUNTS) + load<f32>(next << 2, BEST_BITS);
      if (bits >= best) continue;
      best = bits;
      store<u32>(first << 2, next, NEXT);
    }
    store<f32>(first << 2, best, BEST_BITS);
  }
  return cells;
}
