import { INPUT } from "../layout.ts";
import { INFLATE_STATE } from "./layout.ts";

/** Why decoding stopped. lib/codec/inflate/decoder.ts lists the faults' messages in this order. */
export enum Status {
  Done,
  NeedsInput,
  OutputFull,
  /** Never leaves the wasm: a stage is over, and the next may start. */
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

/** Lives in memory, not in globals, so that copying bytes saves a stream. */
@unmanaged
export class InflateState {
  stage: Stage;
  isLastBlock: bool;
  /** Whether the tables hold the fixed codes, and need no rebuilding for them. */
  hasFixedCodes: bool;
  storedBytesLeft: u32;

  // Offsets in INPUT, counted in bits.
  position: u32;
  end: u32;

  // Addresses in the history and the output after it.
  /** The first byte that a match may copy. Anything before is another stream's. */
  oldest: usize;
  outputStart: usize;
  out: usize;
}

export const state = changetype<InflateState>(INFLATE_STATE);

/** At least 57 bits of input from `position`. Those past the end mean nothing. @inline */
export function peek(position: u32): u64 {
  return load<u64>(position >> 3, INPUT) >> <u64> (position & 7);
}

/** @inline */
export function lowBits(bits: u64, count: u32): u32 {
  return <u32> bits & (1 << count) - 1;
}
