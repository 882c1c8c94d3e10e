/**
 * Decodes a block's literals and matches. A fast loop does the common cases far
 * from the end of the input; a careful step does everything else, one symbol at
 * a time, and is the only one to report anything.
 */
import { INPUT } from "../layout.ts";
import { DISTANCE_TABLE, INFLATE_OUTPUT_END, LITERAL_TABLE } from "./layout.ts";
import { lookUpSingle, pairCountOf } from "./pairs.ts";
import { peek, state, Status } from "./state.ts";
import {
  baseOf,
  bitCountOf,
  DISTANCE_BITS,
  END,
  extraOf,
  follow,
  LITERAL,
  LITERAL_BITS,
  lookUp,
  matchLengthOf,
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
    v128.store(out, v128.load(out - distance));
    if (length <= 16) return;
    do {
      v128.store(out, v128.load(out - distance, 16), 16);
      v128.store(out, v128.load(out - distance, 32), 32);
      out += 32;
    } while (out + 16 < end);
  } else {
    const pattern = i8x16.swizzle(
      v128.load(out - distance),
      v128.load(distance << 4, REPEAT_LANES),
    );
    // The last lane tells how far the pattern is from a whole number of repeats.
    const step = 15 - <u32> load<u8>(distance << 4, REPEAT_LANES + 15);
    do {
      v128.store(out, pattern);
      out += step;
    } while (out < end);
  }
}

/**
 * Runs until something unusual, or the margin of the input or output. `bits` is
 * refilled without a branch, after which all 64 are input: enough for a literal
 * (11), a match with first-level codes (16 + 21) and the next lookup (11), which
 * is done early to overlap with the copy.
 * Whole entries are subtracted from `count`; only its low six bits matter.
 */
function decodeQuickly(): void {
  const inputStop = <i32> (state.end >> 3) - INPUT_MARGIN;
  const oldest = state.oldest;
  let out = state.out;
  let bits = peek(state.position);
  let next = <i32> (state.position >> 3) + 7;
  let count: u64 = 56 - (state.position & 7);
  let entry = lookUp(LITERAL_TABLE, LITERAL_BITS, bits);

  while (next < inputStop && out < INFLATE_OUTPUT_END) {
    bits |= load<u64>(next, INPUT) << count;
    next += <i32> (~count >> 3) & 7;
    count |= 56;

    if (entry & LITERAL) {
      store<u16>(out, baseOf(entry));
      out += 1 + pairCountOf(entry);
      bits >>= entry;
      count -= entry;
      entry = lookUp(LITERAL_TABLE, LITERAL_BITS, bits);
      if (entry & LITERAL) {
        store<u16>(out, baseOf(entry));
        out += 1 + pairCountOf(entry);
        bits >>= entry;
        count -= entry;
        entry = lookUp(LITERAL_TABLE, LITERAL_BITS, bits);
        continue;
      }
    }

    const rest = bits >> entry;
    const distanceEntry = lookUp(DISTANCE_TABLE, DISTANCE_BITS, rest);
    if ((entry | distanceEntry) & UNUSUAL) break;
    const length = matchLengthOf(entry, bits);
    const distance = baseOf(distanceEntry) + extraOf(distanceEntry, rest);
    if (out - distance < oldest) break;
    // Where there is no pair, the match overwrites this.
    store<u8>(out, baseOf(entry));
    out += pairCountOf(entry);
    bits = rest >> distanceEntry;
    count -= entry + distanceEntry;
    entry = lookUp(LITERAL_TABLE, LITERAL_BITS, bits);
    copyMatch(out, length, distance);
    out += length;
  }
  state.position = (next << 3) - bitCountOf(count);
  state.out = out;
}

/** Decodes one literal or match, if all of its bits are there. Done ends the block. */
function decodeCarefully(): Status {
  let bits = peek(state.position);
  let entry = lookUpSingle(bits);
  if (entry & SUBTABLE) {
    entry = follow(LITERAL_TABLE, LITERAL_BITS, bits, entry);
  }
  let position = state.position + bitCountOf(entry);
  if (position > state.end) return Status.NeedsInput;

  if (entry & LITERAL) {
    store<u8>(state.out++, baseOf(entry));
  } else if (entry & UNUSUAL) {
    state.position = position;
    return entry & END ? Status.Done : Status.BadLiteral;
  } else {
    const length = matchLengthOf(entry, bits);
    bits >>= entry;
    entry = lookUp(DISTANCE_TABLE, DISTANCE_BITS, bits);
    if (entry & SUBTABLE) {
      entry = follow(DISTANCE_TABLE, DISTANCE_BITS, bits, entry);
    }
    position += bitCountOf(entry);
    if (position > state.end) return Status.NeedsInput;
    if (entry & UNUSUAL) return Status.BadDistance;
    const distance = baseOf(entry) + extraOf(entry, bits);
    if (state.out - distance < state.oldest) return Status.TooFarBack;
    copyMatch(state.out, length, distance);
    state.out += length;
  }
  state.position = position;
  return Status.Proceed;
}

/** Decodes to the end of the block (Done), or as far as it can. */
export function decodeSymbols(): Status {
  let status = Status.Proceed;
  while (status == Status.Proceed) {
    decodeQuickly();
    status = state.out < INFLATE_OUTPUT_END
      ? decodeCarefully()
      : Status.OutputFull;
  }
  return status;
}
