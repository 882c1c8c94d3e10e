/**
 * The decompressor as its caller sees it: put input at INPUT, run, take output.
 * It keeps no input. What a run did not consume must be offered again.
 */
import { WINDOW_SIZE } from "../format.ts";
import { addRange, INPUT } from "../layout.ts";
import {
  DISTANCE_TABLE,
  DISTANCE_TABLE_END,
  HAS_FIXED_CODES,
  LITERAL_TABLE_END,
  OUTPUT,
} from "./layout.ts";
import { readBlockHeader } from "./header.ts";
import { currentSlot, outputEnd, Stage, state, Status } from "./state.ts";
import { decodeSymbols } from "./symbols.ts";

/** Where the last run's output began. */
let outputStart: usize = 0;

/** Starts a stream, whose dictionary the caller then puts just before `inflateOutputEnd`. */
export function inflateReset(dictionaryLength: u32): void {
  state.stage = Stage.BlockHeader;
  state.position = 0;
  state.out = OUTPUT + dictionaryLength;
  state.held = 0;
}

/** Keeps the last `length` bytes of output, under 64 KB, for the caller to take later. */
export function inflateHold(length: u32): void {
  state.held = length;
}

/** Drops the output that neither a match nor the caller can still want. */
function slide(): void {
  const kept = min<u32>(max(state.held, WINDOW_SIZE), state.out - OUTPUT);
  memory.copy(currentSlot() + OUTPUT, inflateOutputEnd() - kept, kept);
  state.out = OUTPUT + kept;
}

function copyStoredBytes(): Status {
  const available = state.end - state.position >> 3;
  const room = max<i32>(outputEnd() - state.out, 0);
  const length = min(state.storedBytesLeft, min<u32>(available, room));
  memory.copy(inflateOutputEnd(), INPUT + (state.position >> 3), length);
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
  if (state.out >= outputEnd()) slide();
  outputStart = state.out;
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

/** The bytes that the last run wrote. */
export function inflateProduced(): u32 {
  return state.out - outputStart;
}

export function inflateOutputEnd(): usize {
  return currentSlot() + state.out;
}

/** Lists the parts of its slot that this stream needs to go on, and returns the count. */
export function liveRanges(): u32 {
  slide();
  let count = addRange(0, OUTPUT, state.out);
  if (state.stage != Stage.Symbols) return addRange(count, 0, HAS_FIXED_CODES);
  const slot = currentSlot();
  count = addRange(count, 0, load<u32>(slot, LITERAL_TABLE_END));
  return addRange(count, DISTANCE_TABLE, load<u32>(slot, DISTANCE_TABLE_END));
}
