/**
 * The decompressor as its caller sees it: put input at INPUT, run, take output.
 * It keeps no input. What a run did not consume must be offered again.
 */
import { WINDOW_SIZE } from "../format.ts";
import { addRange, INPUT } from "../layout.ts";
import {
  INFLATE_HISTORY,
  INFLATE_HISTORY_END,
  INFLATE_OUTPUT_END,
  INFLATE_STATE,
  LITERAL_TABLE,
} from "./layout.ts";
import { readBlockHeader } from "./header.ts";
import { Stage, state, Status } from "./state.ts";
import { decodeSymbols } from "./symbols.ts";

/** Starts a stream, whose dictionary the caller puts just before INFLATE_HISTORY_END. */
export function inflateReset(dictionaryLength: u32): void {
  state.stage = Stage.BlockHeader;
  state.hasFixedCodes = false;
  state.position = 0;
  state.oldest = INFLATE_HISTORY_END - dictionaryLength;
  state.out = INFLATE_HISTORY_END;
}

function copyStoredBytes(): Status {
  const available = state.end - state.position >> 3;
  const room = max<i32>(INFLATE_OUTPUT_END - state.out, 0);
  const length = min(state.storedBytesLeft, min<u32>(available, room));
  memory.copy(state.out, INPUT + (state.position >> 3), length);
  state.out += length;
  state.position += length << 3;
  state.storedBytesLeft -= length;
  if (state.storedBytesLeft == 0) return Status.Done;
  return length == available ? Status.NeedsInput : Status.OutputFull;
}

function step(): Status {
  if (state.stage == Stage.BlockHeader) return readBlockHeader();
  const status = state.stage == Stage.Symbols
    ? decodeSymbols()
    : copyStoredBytes();
  if (status != Status.Done) return status;
  if (state.isLastBlock) {
    state.position = state.position + 7 & ~7;
    return Status.Done;
  }
  state.stage = Stage.BlockHeader;
  return Status.Proceed;
}

/** Decodes from the `length` bytes at INPUT, and says why it stopped. */
export function inflateRun(length: u32): Status {
  if (state.out >= INFLATE_OUTPUT_END) {
    memory.copy(INFLATE_HISTORY, state.out - WINDOW_SIZE, WINDOW_SIZE);
    state.oldest = INFLATE_HISTORY;
    state.out = INFLATE_HISTORY_END;
  }
  state.outputStart = state.out;
  // The first byte may be one that the last run used in part.
  state.position &= 7;
  state.end = length << 3;
  let status = Status.Proceed;
  while (status == Status.Proceed) status = step();
  return status;
}

/** The input bytes that the last run is done with. */
export function inflateConsumed(): u32 {
  return state.position >> 3;
}

export function inflateOutputStart(): usize {
  return state.outputStart;
}

export function inflateOutputEnd(): usize {
  return state.out;
}

/** Lists the memory that this stream needs to go on, and returns the count. */
export function liveRanges(): u32 {
  const needsTables = state.stage == Stage.Symbols || state.hasFixedCodes;
  const count = addRange(
    0,
    INFLATE_STATE,
    needsTables ? INFLATE_HISTORY : LITERAL_TABLE,
  );
  return addRange(count, max(state.oldest, state.out - WINDOW_SIZE), state.out);
}
