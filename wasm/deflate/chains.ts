/**
 * Finds earlier positions that begin with the same bytes, in two ways.
 *
 * - Hash chains link each position to the last one with the same 5 bytes.
 * - The short table gives only the nearest position with the same 3 or 4 bytes (as a rule),
 *   since a match that short is worth little from farther back.
 *
 * A whole stride of text is linked before it is parsed, in a loop with no branch
 * to mispredict. The parser can then skip over a match at no cost, and follow
 * the chain of a position that it has not reached yet.
 */
import { WINDOW_SIZE } from "../format.ts";
import { CHAIN_HEADS, LINKS, SHORT_HEADS, TEXT } from "./layout.ts";
import { LAST_GREEDY_LEVEL } from "./levels.ts";
import { currentSlot, state } from "./state.ts";

export const CHAIN_KEY_LENGTH: i32 = 5;
const LONGEST_KEY: i32 = 8;

/** The most bytes that are linked and parsed at a time. */
export const STRIDE: u32 = 4096;

/** A ring of what the short table held for each position of the stride. */
const NEAREST = memory.data(2 * STRIDE, 16);

/** The hashes of the positions that are being linked. */
const HASHES = memory.data(2 * STRIDE + 32, 16);

/** Odd numbers with well-mixed bits, so that a product's top bits depend on the whole key. */
const SCRAMBLE: u32 = 0x9e3779b1;
const SCRAMBLE_AGAIN: u32 = 0x85ebca6b;

/** The most different bytes in data such as hexadecimal lines, and in data such as DNA. */
const SMALL_ALPHABET: u32 = 18;
const TINY_ALPHABET: u32 = 6;

/** Bytes looked at to tell what kind of data the text is. */
const SAMPLE_LENGTH: i32 = 1024;

/** @inline */
export function isGreedy(): bool {
  return state.level <= LAST_GREEDY_LEVEL;
}

/** With no short table to find its short matches, binary data needs a shorter key. */
function chainKeyLength(): i32 {
  return isGreedy() && state.shortKeyLength == 3 ? 4 : CHAIN_KEY_LENGTH;
}

/**
 * The position before this one in its chain. The ring may have been overwritten
 * there, so the caller must check that the answer is in reach. @inline
 */
export function linkOf(slot: usize, position: i32): i32 {
  return load<u16>(slot + ((position & WINDOW_SIZE - 1) << 1), LINKS);
}

/** @inline */
export function nearestTo(position: i32): i32 {
  return load<u16>((position & STRIDE - 1) << 1, NEAREST);
}

/**
 * Keeps the hash tables in proportion to the text, since clearing large ones
 * would be most of the work for a short message. Larger ones start empty, and
 * the text is linked again.
 */
function sizeTables(): void {
  const wanted = min<u32>(34 - clz(state.end) & ~1, state.maxHashBits);
  if (wanted <= state.hashBits) return;
  state.hashBits = wanted;
  state.linked = state.floor + 1;
  memory.fill(currentSlot() + CHAIN_HEADS, 0, 2 << wanted);
  memory.fill(currentSlot() + SHORT_HEADS, 0, 2 << wanted);
}

/** How many different bytes lie from `at` to `end`. */
function countKinds(at: usize, end: usize): u32 {
  memory.fill(HASHES, 0, 256);
  for (; at < end; at++) store<u8>(load<u8>(at), 0x80, HASHES);
  let kinds = 0;
  for (at = 0; at < 256; at += 16) {
    kinds += popcnt(i8x16.bitmask(v128.load(at, HASHES)));
  }
  return kinds;
}

/**
 * Chooses the shortest match that costs less than its literals would. That is
 * three bytes in binary data and in Chinese, four in alphabetic text, and more
 * in an alphabet as small as the digits.
 */
function chooseShortKeyLength(): void {
  const length = min(state.end - state.linked, SAMPLE_LENGTH) & ~15;
  if (length < 64) return;
  const end = currentSlot() + TEXT + state.end;
  let unusual = 0;
  for (let at = end - length; at < end; at += 16) {
    // Compared as signed bytes, non-ASCII bytes are negative, so they count as
    // unusual along with the control characters below a tab.
    unusual += popcnt(i8x16.bitmask(i8x16.lt_s(v128.load(at), i8x16.splat(9))));
  }
  const kinds = countKinds(end - length, end);
  if (kinds > SMALL_ALPHABET) {
    state.shortKeyLength = unusual > length >> 2 ? 3 : 4;
  } // A short sample may show only part of a larger alphabet.
  else if (length < SAMPLE_LENGTH) state.shortKeyLength = 4;
  else state.shortKeyLength = kinds > TINY_ALPHABET ? 5 : LONGEST_KEY;
}

/** Call it whenever there is new text, before `linkUpTo`. */
export function prepareChains(): void {
  sizeTables();
  chooseShortKeyLength();
}

/** Lane `n` hashes the key that begins `4 * n` bytes after `text`, in its top bits. @inline */
function scramble(text: usize, first: v128, second: v128): v128 {
  return i32x4.add(
    i32x4.mul(v128.load(text), first),
    i32x4.mul(v128.load(text, 4), second),
  );
}

/** The top halves of the lanes of two vectors, interleaved. @inline */
function topHalves(even: v128, odd: v128): v128 {
  return v128.or(i32x4.shr_u(even, 16), i32x4.shl(i32x4.shr_u(odd, 16), 16));
}

/** Fills HASHES for `count` positions from `text`, 16 at a time. */
function hashKeys(text: usize, count: i32, keyLength: u32): void {
  // Shifting a multiplier drops the bytes past the key from the product.
  const first = i32x4.splat(SCRAMBLE << 32 - 8 * min<u32>(keyLength, 4));
  const second = i32x4.splat(
    keyLength > 4 ? SCRAMBLE_AGAIN << 64 - 8 * keyLength : 0,
  );
  const shift = 16 - state.hashBits;
  for (let at = 0; at < 2 * count; at += 32, text += 16) {
    const early = i16x8.shr_u(
      topHalves(
        scramble(text, first, second),
        scramble(text + 1, first, second),
      ),
      shift,
    );
    const late = i16x8.shr_u(
      topHalves(
        scramble(text + 2, first, second),
        scramble(text + 3, first, second),
      ),
      shift,
    );
    v128.store(at, v128.shuffle<u32>(early, late, 0, 4, 1, 5), HASHES);
    v128.store(at, v128.shuffle<u32>(early, late, 2, 6, 3, 7), HASHES + 16);
  }
}

/** Makes `position` the head for the low 16 bits of `hashes`, and returns the old head. @inline */
function swapHead(heads: usize, hashes: u64, position: i32): u64 {
  const head = heads + (<usize> <u16> hashes << 1);
  const old = load<u16>(head);
  store<u16>(head, position);
  return old;
}

/** Enters the hashed positions in `heads`, and writes their predecessors from `ring` on. */
function link(heads: usize, ring: usize, position: i32, stop: i32): void {
  const whole = min(stop, firstPartialKey());
  let at: usize = 0;
  let next = load<u64>(HASHES);
  for (; position + 4 <= whole; position += 4, at += 8, ring += 8) {
    // Read a turn early, since a load may have to wait for the stores before it.
    const hashes = next;
    next = load<u64>(at, HASHES + 8);
    store<u64>(
      ring,
      swapHead(heads, hashes, position) |
        swapHead(heads, hashes >> 16, position + 1) << 16 |
        swapHead(heads, hashes >> 32, position + 2) << 32 |
        swapHead(heads, hashes >> 48, position + 3) << 48,
    );
  }
  for (; position < stop; position++, at += 2, ring += 2) {
    const head = heads + (<usize> load<u16>(at, HASHES) << 1);
    store<u16>(ring, load<u16>(head));
    if (position < whole) store<u16>(head, position);
  }
}

/** Keys from here on run past the text. They may look back, but join a chain later. @inline */
function firstPartialKey(): i32 {
  return state.end - (LONGEST_KEY - 1);
}

/** Gives every position before `stop` its links. */
export function linkUpTo(stop: i32): void {
  const slot = currentSlot();
  for (let from = state.linked, to = 0; from < stop; from = to) {
    // Neither ring wraps around before the next multiple of the stride.
    to = min<i32>((from | STRIDE - 1) + 1, stop);
    const text = slot + TEXT + from;
    if (!isGreedy()) {
      hashKeys(text, to - from, state.shortKeyLength);
      link(slot + SHORT_HEADS, NEAREST + ((from & STRIDE - 1) << 1), from, to);
    }
    hashKeys(text, to - from, chainKeyLength());
    const links = slot + LINKS + ((from & WINDOW_SIZE - 1) << 1);
    link(slot + CHAIN_HEADS, links, from, to);
  }
  state.linked = max(min(stop, firstPartialKey()), state.linked);
}

/** Follows the text when it moves down by a window. Positions that leave it become 0. */
export function slideChains(): void {
  const window = i16x8.splat(<i16> WINDOW_SIZE);
  const end = currentSlot() + TEXT;
  for (let at = currentSlot() + SHORT_HEADS; at < end; at += 32) {
    v128.store(at, i16x8.sub_sat_u(v128.load(at), window));
    v128.store(at, i16x8.sub_sat_u(v128.load(at, 16), window), 16);
  }
}
