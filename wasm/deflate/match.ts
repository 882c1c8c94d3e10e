/**
 * Finds the best match along a chain.
 *
 * A match is one integer, its worth above its distance, so the better of two is
 * their maximum. Each candidate is measured by one 16-byte comparison and kept
 * or dropped without a branch: which candidate wins cannot be predicted.
 */
import { MAX_MATCH } from "../format.ts";
import { TEXT } from "./layout.ts";
import { state } from "./state.ts";

/** A matched byte is worth about 4 bits; doubling the distance costs one. */
const BYTE_WORTH_SHIFT: i32 = 2;

export const NO_MATCH: i32 = 0;

/** @inline */
export function makeMatch(length: i32, distance: i32): i32 {
  return (length << BYTE_WORTH_SHIFT) + clz(distance) << 16 | distance;
}

/** The bits that a match saves, roughly, plus a constant. @inline */
export function worthOf(match: i32): i32 {
  return match >> 16;
}

/** @inline */
export function distanceOf(match: i32): i32 {
  return match & 0xffff;
}

/** Negative for NO_MATCH. @inline */
export function lengthOf(match: i32): i32 {
  return worthOf(match) - clz(distanceOf(match)) >> BYTE_WORTH_SHIFT;
}

/** How many of `bytes` equal the text at `position`, from the first. @inline */
function equalBytes(bytes: v128, position: i32): i32 {
  return ctz(~i8x16.bitmask(i8x16.eq(bytes, v128.load(position, TEXT))));
}

/** The length of a match whose first `length` bytes are equal. @inline */
export function extend(
  position: i32,
  candidate: i32,
  length: i32,
): i32 {
  const longest = min<i32>(state.end - position, MAX_MATCH);
  while (length < longest) {
    const equal = equalBytes(
      v128.load(position + length, TEXT),
      candidate + length,
    );
    length += equal;
    if (equal < 16) break;
  }
  return min(length, longest);
}

/**
 * The better of `best` and the first `depth` matches in the chain of `position`.
 * One of under 16 bytes may run past the end of the text, so the caller trims it.
 * @inline
 */
export function search(
  links: usize,
  position: i32,
  best: i32,
  depth: i32,
  enough: i32,
): i32 {
  const cutoff = max(position - state.windowSize, state.floor);
  const bytes = v128.load(position, TEXT);
  let candidate: i32 = load<u16>(links + (position << 1));
  while (candidate > cutoff) {
    let length = equalBytes(bytes, candidate);
    if (length == 16) {
      length = extend(position, candidate, 16);
      if (length >= enough) depth = 1;
    }
    best = max(best, makeMatch(length, position - candidate));
    if (--depth == 0) break;
    candidate = load<u16>(links + (candidate << 1));
  }
  return best;
}
