/**
 * Decodes a block's literals and matches. A fast loop does the common cases far
 * from the end of the input; a careful step does everything else, one symbol at
 * a time, and is the only one to report anything.
 */
import { FIRST_SLOT, INPUT } from "../layout.ts";
import {
  DISTANCE_TABLE,
  FIRST_OUTPUT_END,
  LITERAL_TABLE,
  LITERAL_WIDTH,
  OUTPUT,
  OUTPUT_END,
} from "./layout.ts";
import { firstOf, pairCountOf } from "./pairs.ts";
import { currentSlot, outputEnd, peekCode, state, Status } from "./state.ts";
import {
  baseOf,
  bitCountOf,
  DISTANCE_BITS,
  END,
  extraOf,
  follow,
  LITERAL,
  lookUp,
  matchLengthOf,
  SPARE_BITS,
  SUBTABLE,
  UNUSUAL,
} from "./entry.ts";

/** A turn of the fast loop loads this many bytes, and they must all be input. */
const INPUT_MARGIN: i32 = 8;

/** For each distance under 16, the lanes that repeat that many bytes. */
const REPEAT_LANES = memory.data(16 * 16, 16);
for (let at: u32 = 16; at < 16 * 16; at++) {
  store<u8>(at, (at & 15) % (at >> 4), REPEAT_LANES);
}

/** Copies in whole vectors, into the slack after the output if need be. @inline */
function copyMatch(out: usize, length: u32, distance: u32): void {
  const end = out + length;
  if (distance >= 16) {
    do {
      v128.store(out, v128.load(out - distance));
      v128.store(out, v128.load(out - distance, 16), 16);
      out += 32;
    } while (out < end);
  } else {
    const pattern = i8x16.swizzle(
      v128.load(out - distance),
      v128.load(distance << 4, REPEAT_LANES),
    );
    // Step by a whole number of periods, which the last lane's index gives.
    const step = 15 - <u32> load<u8>(distance << 4, REPEAT_LANES + 15);
    do {
      v128.store(out, pattern);
      out += step;
    } while (out < end);
  }
}

/** Writes an entry's one or two literals, and returns the next address. @inline */
function writeLiterals(out: usize, entry: u64): usize {
  store<u16>(out, baseOf(entry));
  return out + 1 + pairCountOf(entry);
}

/**
 * Runs until something unusual, or the margin of the input or output. `bits` is
 * refilled without a branch, after which it holds 62 bits of input. That is enough
 * for a literal (12), a match with first-level codes (17 + 21) and the next lookup
 * (12), which is done early to overlap with the copy.
 * Whole entries are subtracted from `count`; only its low six bits matter. @inline
 */
function decodeQuickly(slot: usize, outputStop: usize): void {
  const literals = slot + LITERAL_TABLE;
  const width = load<u32>(slot, LITERAL_WIDTH);
  const inputStop = <i32> (state.end >> 3) - INPUT_MARGIN;
  let out = slot + state.out;
  let bits = peekCode(state.position);
  let next = <i32> (state.position >> 3) + 7;
  let count: u64 = 56 + SPARE_BITS - (state.position & 7);
  let entry = lookUp(literals, width, bits);

  while (next < inputStop && out < outputStop) {
    bits |= load<u64>(next, INPUT) << count;
    next += <i32> (~count >> 3) & 7;
    count |= 56;

    if (entry & LITERAL) {
      out = writeLiterals(out, entry);
      bits >>= entry;
      count -= entry;
      entry = lookUp(literals, width, bits);
      if (entry & LITERAL) {
        out = writeLiterals(out, entry);
        bits >>= entry;
        count -= entry;
        entry = lookUp(literals, width, bits);
        continue;
      }
    }

    const rest = bits >> entry;
    const distanceEntry = lookUp(slot + DISTANCE_TABLE, DISTANCE_BITS, rest);
    if ((entry | distanceEntry) & UNUSUAL) break;
    const length = matchLengthOf(entry, bits);
    const distance = baseOf(distanceEntry) + extraOf(distanceEntry, rest);
    if (out - distance < slot + OUTPUT) break;
    // Write a pair's literal without a branch. If there is none, the match overwrites the byte.
    store<u8>(out, baseOf(entry));
    out += pairCountOf(entry);
    bits = rest >> distanceEntry;
    count -= entry + distanceEntry;
    entry = lookUp(literals, width, bits);
    copyMatch(out, length, distance);
    out += length;
  }
  state.position = (next << 3) + SPARE_BITS - bitCountOf(count);
  state.out = out - slot;
}

/** The loop is compiled twice, since it is quicker where its addresses are constants. */
function decodeInFirstSlot(): void {
  decodeQuickly(FIRST_SLOT, FIRST_SLOT + FIRST_OUTPUT_END);
}

function decodeInOwnSlot(): void {
  decodeQuickly(currentSlot(), currentSlot() + OUTPUT_END);
}

/** Decodes one literal or match, if all of its bits are there. Done ends the block. */
function decodeCarefully(): Status {
  const slot = currentSlot();
  const literals = slot + LITERAL_TABLE, distances = slot + DISTANCE_TABLE;
  const width = load<u32>(slot, LITERAL_WIDTH);
  let bits = peekCode(state.position);
  let entry = firstOf(<u32> lookUp(literals, width, bits));
  if (entry & SUBTABLE) entry = follow(literals, width, bits, entry);
  let position = state.position + bitCountOf(entry);
  if (position > state.end) return Status.NeedsInput;

  if (entry & LITERAL) {
    store<u8>(slot + state.out++, baseOf(entry));
  } else if (entry & UNUSUAL) {
    state.position = position;
    return entry & END ? Status.Done : Status.BadLiteral;
  } else {
    const length = matchLengthOf(entry, bits);
    bits >>= entry;
    entry = lookUp(distances, DISTANCE_BITS, bits);
    if (entry & SUBTABLE) entry = follow(distances, DISTANCE_BITS, bits, entry);
    position += bitCountOf(entry);
    if (position > state.end) return Status.NeedsInput;
    if (entry & UNUSUAL) return Status.BadDistance;
    const distance = baseOf(entry) + extraOf(entry, bits);
    if (distance > state.out - OUTPUT) return Status.TooFarBack;
    copyMatch(slot + state.out, length, distance);
    state.out += length;
  }
  state.position = position;
  return Status.Proceed;
}

/** Decodes to the end of the block (Done), or as far as it can. */
export function decodeSymbols(): Status {
  let status = Status.Proceed;
  while (status == Status.Proceed) {
    if (state.end - state.position > <u32> (16 * INPUT_MARGIN)) {
      if (currentSlot() == FIRST_SLOT) decodeInFirstSlot();
      else decodeInOwnSlot();
    }
    status = state.out < outputEnd() ? decodeCarefully() : Status.OutputFull;
  }
  return status;
}
