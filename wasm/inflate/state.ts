import { FIRST_SLOT, INPUT } from "../layout.ts";
import { SPARE_BITS } from "./entry.ts";
import { FIRST_OUTPUT_END, OUTPUT_END } from "./layout.ts";

/** Why decoding stopped. lib/codec/inflate/decoder.ts lists the faults' messages in this order. */
export enum Status {
  Done,
  NeedsInput,
  OutputFull,
  /** Internal only: one stage is over, and the next may start. */
  Proceed,
  BadBlockType,
  BadStoredLength,
  TooManySymbols,
  BadHeaderCode,
  BadRepeat,
  NoEndOfBlock,
  BadLiteralCodes,
  BadDistanceCodes,
  BadLiteral,
  BadDistance,
  TooFarBack,
}

export enum Stage {
  BlockHeader,
  StoredBytes,
  Symbols,
}

/** The start of a stream's slot. It holds no address in the slot, so it can be moved. */
@unmanaged
export class InflateState {
  stage: Stage;
  isLastBlock: bool;
  storedBytesLeft: u32;

  // Offsets in INPUT, counted in bits.
  position: u32;
  end: u32;

  /** The offset in the slot of the next output byte. */
  out: usize;
  /** How many bytes before it the caller has yet to take. */
  held: u32;
}

export let state = changetype<InflateState>(FIRST_SLOT);

export function selectSlot(address: usize): void {
  state = changetype<InflateState>(address);
}

/** The running stream's slot. Hot loops keep it in a local. @inline */
export function currentSlot(): usize {
  return changetype<usize>(state);
}

/** The offset at which output must stop. The last match may run past it. @inline */
export function outputEnd(): usize {
  return currentSlot() == FIRST_SLOT ? FIRST_OUTPUT_END : OUTPUT_END;
}

/** At least 57 bits of input from `position`. Those past the end mean nothing. @inline */
export function peek(position: u32): u64 {
  return load<u64>(position >> 3, INPUT) >> <u64> (position & 7);
}

/** The same bits, above the spare ones that a table lookup expects. @inline */
export function peekCode(position: u32): u64 {
  return peek(position) << SPARE_BITS;
}

/** @inline */
export function lowBits(bits: u64, count: u32): u32 {
  return <u32> bits & (1 << count) - 1;
}
