/**
 * Decides where blocks end. Tokens arrive in batches. A batch joins the block
 * before it, unless its mix of symbols is so unlike the block's that codes of
 * its own would save more than another header costs.
 */
import { writeBlock } from "./block.ts";
import { estimateBits } from "./entropy.ts";
import { BATCH_COUNTS, BLOCK_COUNTS, COUNTS_BYTES, TOKENS } from "./layout.ts";
import { state } from "./state.ts";

/** Fewer tokens than this say too little about their mix. */
const MIN_BATCH_TOKENS: u32 = 1024;

/** A header's cost, and a margin for the chance differences of a small sample. */
const SPLIT_COST_BITS: f32 = 500;

const JOINED_COUNTS = memory.data(COUNTS_BYTES, 16);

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
