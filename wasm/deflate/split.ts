/**
 * Decides where blocks end. Tokens arrive in batches. A batch joins the block
 * before it, unless its mix of symbols is so unlike the block's that codes of
 * its own would save more than another header costs.
 */
import { ALPHABET_SIZE, FIRST_DISTANCE } from "../format.ts";
import { sumLanes } from "../lanes.ts";
import { BATCH_COUNTS, BLOCK_COUNTS, TOKENS } from "../layout.ts";
import { writeBlock } from "./block.ts";
import { state } from "./state.ts";

/** Fewer tokens than this say too little about their mix. */
const MIN_BATCH_TOKENS: u32 = 1024;

/** A header's cost, and a margin for the chance differences of a small sample. */
const SPLIT_COST_BITS: f32 = 500;

const COUNTS_BYTES: u32 = 4 * ALPHABET_SIZE;
const JOINED_COUNTS = memory.data(COUNTS_BYTES, 16);

/** n log2 n in each lane: the float's exponent, and a cubic for its mantissa. @inline */
function timesOwnLog(counts: v128): v128 {
  const n = f32x4.convert_i32x4_s(counts);
  const exponent = f32x4.convert_i32x4_s(
    i32x4.sub(i32x4.shr_u(n, 23), i32x4.splat(127)),
  );
  const x = f32x4.mul(
    f32x4.convert_i32x4_s(v128.and(n, i32x4.splat(0x7fffff))),
    f32x4.splat(1.0 / 0x800000),
  );
  let log = f32x4.add(
    f32x4.mul(x, f32x4.splat(0.15639)),
    f32x4.splat(-0.57725),
  );
  log = f32x4.add(f32x4.mul(x, log), f32x4.splat(1.42086));
  return f32x4.mul(n, f32x4.add(f32x4.mul(x, log), exponent));
}

/** The bits that an ideal code spends on the symbols counted from `at` to `end`. */
function entropy(at: usize, end: usize): f32 {
  let totals = i32x4.splat(0);
  let terms = f32x4.splat(0);
  for (; at < end; at += 16) {
    totals = i32x4.add(totals, v128.load(at));
    terms = f32x4.add(terms, timesOwnLog(v128.load(at)));
  }
  return f32x4.extract_lane(timesOwnLog(i32x4.splat(sumLanes(totals))), 0) -
    f32x4.extract_lane(terms, 0) - f32x4.extract_lane(terms, 1) -
    f32x4.extract_lane(terms, 2) - f32x4.extract_lane(terms, 3);
}

function estimateBits(counts: usize): f32 {
  const distances = counts + 4 * FIRST_DISTANCE;
  return entropy(counts, distances) + entropy(distances, counts + COUNTS_BYTES);
}

/** Writes the block, and moves the batch to the front to begin the next. */
function closeBlock(isLast: bool): void {
  writeBlock(state.batchTokens, state.blockStart, state.batchStart, isLast);
  const batchBytes = state.tokensEnd - state.batchTokens;
  memory.copy(TOKENS, state.batchTokens, batchBytes);
  memory.fill(BLOCK_COUNTS, 0, COUNTS_BYTES);
  state.batchTokens = TOKENS;
  state.tokensEnd = TOKENS + batchBytes;
  state.blockStart = state.batchStart;
}

/** Adds the batch to the block, or to a new one. */
function settleBatch(): void {
  for (let at: u32 = 0; at < COUNTS_BYTES; at += 16) {
    v128.store(
      at,
      i32x4.add(v128.load(at, BLOCK_COUNTS), v128.load(at, BATCH_COUNTS)),
      JOINED_COUNTS,
    );
  }
  let counts = JOINED_COUNTS;
  let bits = estimateBits(JOINED_COUNTS);
  if (state.batchTokens > TOKENS) {
    const batchBits = estimateBits(BATCH_COUNTS);
    if (state.blockBits + batchBits + SPLIT_COST_BITS < bits) {
      closeBlock(false);
      counts = BATCH_COUNTS;
      bits = batchBits;
    }
  }
  memory.copy(BLOCK_COUNTS, counts, COUNTS_BYTES);
  memory.fill(BATCH_COUNTS, 0, COUNTS_BYTES);
  state.blockBits = bits;
  state.batchTokens = state.tokensEnd;
  state.batchStart = state.parsed;
}

/** Writes out every token so far. */
export function endBlock(isLast: bool): void {
  if (state.tokensEnd == TOKENS && !isLast) return;
  settleBatch();
  closeBlock(isLast);
}

/** Ends a block if the newest tokens fill it, or do not belong in it. */
export function considerSplit(): void {
  if (state.tokensEnd - TOKENS >= 4 * state.maxBlockTokens) endBlock(false);
  else if (state.tokensEnd - state.batchTokens >= 4 * MIN_BATCH_TOKENS) {
    settleBatch();
  }
}
