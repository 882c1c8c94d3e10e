/**
 * Hash chains: each position links to the last one that began with the same
 * bytes. Two things differ from the usual design, both for speed.
 *
 * - All new positions are linked before any is parsed, in a loop with no branch
 *   to mispredict. The parser then skips over a match at no cost.
 * - There are two sets of chains. In prose, a chain keyed by 4 bytes is long and
 *   mostly holds matches of 4 or 5. One keyed by 6 bytes goes straight to the
 *   good matches, which leaves the short chain only its nearest few to offer.
 */
import { WINDOW_SIZE } from "../format.ts";
import {
  LONG_HEADS,
  LONG_LINKS,
  SHORT_HEADS,
  SHORT_LINKS,
  TEXT,
} from "./layout.ts";
import { LAST_GREEDY_LEVEL } from "./levels.ts";
import { state } from "./state.ts";

export const LONG_KEY_LENGTH: i32 = 6;

/** 2^64 over the golden ratio: a product's top bits depend on every key bit. */
const SCRAMBLE: u64 = 0x9e3779b97f4a7c15;

/** Bytes looked at to tell ASCII text from anything else. */
const SAMPLE_LENGTH: i32 = 1024;

/** @inline */
export function hasLongChains(): bool {
  return state.level > LAST_GREEDY_LEVEL;
}

/** Empties the hash tables. Small ones for small input save most of the set-up. */
export function clearHeads(expectedLength: u32): void {
  const wanted = max<u32>(34 - clz(expectedLength), 8);
  state.hashBits = min(wanted, state.maxHashBits);
  memory.fill(SHORT_HEADS, 0, 2 << state.hashBits);
  if (hasLongChains()) memory.fill(LONG_HEADS, 0, 2 << state.hashBits);
}

/**
 * Three letters cost less as literals than as a match. Three bytes of binary
 * data do not, nor does one Chinese character.
 */
function chooseShortKeyLength(): void {
  const length = min(state.end - state.linked, SAMPLE_LENGTH) & ~15;
  if (length < 64) return;
  let unusual = 0;
  for (let at = state.end - length; at < state.end; at += 16) {
    // As signed bytes, all that is not ASCII is below a tab too.
    unusual += popcnt(
      i8x16.bitmask(i8x16.lt_s(v128.load(at, TEXT), i8x16.splat(9))),
    );
  }
  state.shortKeyLength = unusual > length >> 2 ? 3 : 4;
}

/** Shifting the multiplier drops the bytes past the key from the product. @inline */
function multiplierFor(keyLength: u32): u64 {
  return SCRAMBLE << <u64> (64 - 8 * keyLength);
}

/** @inline */
function headOffset(position: i32, multiplier: u64, shift: u64): usize {
  return <usize> (load<u64>(position, TEXT) * multiplier >> shift) << 1;
}

/** @inline */
function linkOne(
  heads: usize,
  links: usize,
  position: i32,
  multiplier: u64,
  shift: u64,
): void {
  const head = heads + headOffset(position, multiplier, shift);
  store<u16>(links + (position << 1), load<u16>(head));
  store<u16>(head, position);
}

/** @inline */
function link(heads: usize, links: usize, keyLength: u32, stop: i32): void {
  const multiplier = multiplierFor(keyLength);
  const shift = <u64> (64 - state.hashBits);
  let position = state.linked;
  for (; position + 4 <= stop; position += 4) {
    linkOne(heads, links, position, multiplier, shift);
    linkOne(heads, links, position + 1, multiplier, shift);
    linkOne(heads, links, position + 2, multiplier, shift);
    linkOne(heads, links, position + 3, multiplier, shift);
  }
  for (; position < stop; position++) {
    linkOne(heads, links, position, multiplier, shift);
  }
  // The last keys are incomplete. They may look back, but join a chain later.
  for (; position < state.end; position++) {
    const head = heads + headOffset(position, multiplier, shift);
    store<u16>(links + (position << 1), load<u16>(head));
  }
}

/** Gives every position up to the end of the text its links. */
export function linkNewText(): void {
  const stop = max(state.end - (LONG_KEY_LENGTH - 1), state.linked);
  chooseShortKeyLength();
  link(SHORT_HEADS, SHORT_LINKS, state.shortKeyLength, stop);
  if (hasLongChains()) link(LONG_HEADS, LONG_LINKS, LONG_KEY_LENGTH, stop);
  state.linked = stop;
}

/** Copies positions, less a window. Those that leave the text become 0. */
function rebase(to: usize, from: usize, count: u32): void {
  const window = i16x8.splat(<i16> WINDOW_SIZE);
  for (let at: usize = 0; at < count << 1; at += 32) {
    v128.store(to + at, i16x8.sub_sat_u(v128.load(from + at), window));
    v128.store(to + at, i16x8.sub_sat_u(v128.load(from + at, 16), window), 16);
  }
}

/** Follows the text when it moves down by a window. */
export function slideChains(): void {
  rebase(SHORT_HEADS, SHORT_HEADS, 1 << state.hashBits);
  rebase(SHORT_LINKS, SHORT_LINKS + 2 * WINDOW_SIZE, WINDOW_SIZE);
  if (!hasLongChains()) return;
  rebase(LONG_HEADS, LONG_HEADS, 1 << state.hashBits);
  rebase(LONG_LINKS, LONG_LINKS + 2 * WINDOW_SIZE, WINDOW_SIZE);
}
