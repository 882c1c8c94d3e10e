/** Bit output for everything but tokens, whose loop keeps these values in locals. */
import { state } from "./state.ts";

/** Appends `count` bits, 24 at most. @inline */
export function writeBits(value: u32, count: u32): void {
  const bits = state.spareBits | value << state.spareBitCount;
  const total = state.spareBitCount + count;
  store<u32>(state.out, bits);
  state.out += total >> 3;
  state.spareBits = bits >> (total & ~7);
  state.spareBitCount = total & 7;
}

/** Appends a code as `assignCodes` packs it. @inline */
export function writeCode(code: u32): void {
  writeBits(code >> 8, code & 0xff);
}

export function padToByte(): void {
  writeBits(0, -state.spareBitCount & 7);
}
