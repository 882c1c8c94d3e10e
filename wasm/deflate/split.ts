/**
 * Decides where blocks end. Tokens arrive in batches. A batch joins the block
 * before it, unless its mix of symbols is so unlike the block's that codes of
 * its own would save more than another header costs.
 */
import { writeBlock } from "./block.ts";
import { estimateBits } from "./entropy.ts";
import { BLOCK_COUNTS, COUNTS_BYTES, TOKENS } from "./layout.ts";
import { currentSlot, state } from "./state.ts";
import { BATCH_COUNTS } from "./tokens.ts";

/** Fewer tokens than this say too little about their mix. */
const MIN_BATCH_TOKENS: u32 = 1024;

/** A header's cost, and a margin for the chance differences of a small sample. */
const SPLIT_COST_BITS: f32 = 500;

const JOINED_COUNTS = memory.data(COUNTS_BYTES, 16);

/** Writes the block, and moves the batch to the front to begin the next. */
function closeBlock(isLast: bool): void {
  const tokens = currentSlot() + TOKENS;
  const batch = tokens + state.batchTokens;
  writeBlock(tokens, batch, state.blockStart, state.batchStart, isLast);
  const batchBytes = state.tokensEnd - state.batchTokens;
  memory.copy(tokens, batch, batchBytes);
  memory.fill(currentSlot() + BLOCK_COUNTS, 0, COUNTS_BYTES);
  state.batchTokens = 0;
  state.tokensEnd = batchBytes;
  state.blockStart = state.batchStart;
}

/** Adds the batch to the block, or to a new one. */
export function settleBatch(): void {
  const slot = currentSlot();
  for (let at: u32 = 0; at < COUNTS_BYTES; at += 16) {
    v128.store(
      at,
      i32x4.add(
        v128.load(slot + at, BLOCK_COUNTS),
        v128.load(at, BATCH_COUNTS),
      ),
      JOINED_COUNTS,
    );
  }
  let counts = JOINED_COUNTS;
  let bits = estimateBits(JOINED_COUNTS);
  if (state.batchTokens > 0) {
    const batchBits = estimateBits(BATCH_COUNTS);
    if (state.blockBits + batchBits + SPLIT_COST_BITS < bits) {
      closeBlock(false);
      counts = BATCH_COUNTS;
      bits = batchBits;
    }
  }
  memory.copy(currentSlot() + BLOCK_COUNTS, counts, COUNTS_BYTES);
  memory.fill(BATCH_COUNTS, 0, COUNTS_BYTES);
  state.blockBits = bits;
  state.batchTokens = state.tokensEnd;
  state.batchStart = state.parsed;
}

/** Writes out every token so far. */
export function endBlock(isLast: bool): void {
  if (state.tokensEnd == 0 && !isLast) return;
  settleBatch();
  closeBlock(isLast);
}

/** How many more tokens the block may take. */
export function tokenRoom(): i32 {
  return state.maxBlockTokens - (state.tokensEnd >> 2);
}

/** Ends a block if the newest tokens nearly fill it, or do not belong in it. */
export function considerSplit(): void {
  if (tokenRoom() < <i32> (state.maxBlockTokens >> 5)) endBlock(false);
  else if (state.tokensEnd - state.batchTokens >= 4 * MIN_BATCH_TOKENS) {
    settleBatch();
  }
}
