/**
 * The parser's output: 32 bits for each literal or match, laid out so that the
 * block writer treats both alike and needs no branch.
 *
 * Bits 0-8 hold the byte, or MATCH_CODES plus the length less 3. Bits 9-13 hold
 * the distance slot, or NO_DISTANCE. The distance's extra bits follow.
 */
import {
  FIRST_DISTANCE,
  FIRST_LENGTH,
  LENGTH_SYMBOLS,
  lengthBase,
  lengthExtraBits,
  MIN_MATCH,
} from "../format.ts";
import { COUNTS_BYTES, TEXT } from "./layout.ts";

export const MATCH_CODES: u32 = 256;
export const SLOT_SHIFT: u32 = 9;
export const EXTRA_SHIFT: u32 = 14;
export const NO_DISTANCE: u32 = 31;

/** The symbols of the newest tokens. split.ts empties it before a run ends. */
export const BATCH_COUNTS = memory.data(COUNTS_BYTES, 16);

/** The slot of each match length. */
const LENGTH_SLOTS = memory.data(260);
for (let slot: u32 = 0; slot < LENGTH_SYMBOLS; slot++) {
  memory.fill(
    LENGTH_SLOTS + lengthBase(slot),
    <u8> slot,
    1 << lengthExtraBits(slot),
  );
}

/** @inline */
export function lengthSlot(length: u32): u32 {
  return load<u8>(length, LENGTH_SLOTS);
}

/** @inline */
function extraBitsOf(distance: u32): u32 {
  return 30 - clz(distance - 1 | 2);
}

/** @inline */
export function distanceSlot(distance: u32): u32 {
  const extraBits = extraBitsOf(distance);
  return (extraBits << 1) + (distance - 1 >> extraBits);
}

/** @inline */
function count(first: u32, symbol: u32): void {
  const at = first + symbol << 2;
  store<u32>(at, load<u32>(at, BATCH_COUNTS) + 1, BATCH_COUNTS);
}

/** Writes a literal's token, and returns the address of the next. `at` is a slot plus a position. @inline */
export function addLiteral(token: usize, at: usize): usize {
  const byte: u32 = load<u8>(at, TEXT);
  count(0, byte);
  store<u32>(token, byte | NO_DISTANCE << SLOT_SHIFT);
  return token + 4;
}

/** Writes a token at `token`, and returns the address of the next. @inline */
export function addMatch(token: usize, length: u32, distance: u32): usize {
  const slot = distanceSlot(distance);
  const extra = distance - 1 & (1 << extraBitsOf(distance)) - 1;
  count(FIRST_LENGTH, lengthSlot(length));
  count(FIRST_DISTANCE, slot);
  store<u32>(
    token,
    length + (MATCH_CODES - MIN_MATCH) | slot << SLOT_SHIFT |
      extra << EXTRA_SHIFT,
  );
  return token + 4;
}
