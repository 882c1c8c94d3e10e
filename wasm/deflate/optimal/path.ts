/**
 * The cheapest way to spell a stretch of text at the present prices.
 *
 * Going backwards, a position's cost is the least, over its literal and every
 * length of every match, of that step's price plus the cost where it lands. Four
 * lengths are priced at once. Costs may wrap around: only their differences,
 * which are small, are ever compared.
 */
import {
  FIRST_DISTANCE,
  FIRST_LENGTH,
  MAX_MATCH,
  MIN_MATCH,
} from "../../format.ts";
import { FIRST_MATCH, LONG_TEXT, PATH_COSTS, STEPS } from "../layout.ts";
import { lengthSlot } from "../tokens.ts";
import {
  DISTANCE_PRICES,
  LENGTH_PRICES,
  LITERAL_PRICES,
  priceSteps,
} from "./prices.ts";
import { lengthOf, LITERAL_STEP, slotOf, STEP_BITS } from "./step.ts";

/** Lengths below this are tried with every match, in two vectors and with no branch. */
const FIRST_LONG_LENGTH: u32 = MIN_MATCH + 8;

/** Lower bounds that rule out lengths past a match's end: the least i32 up to MAX_MATCH, then the greatest. */
const FLOORS = memory.data(4 * (MAX_MATCH + FIRST_LONG_LENGTH), 16);
for (let index: u32 = 0; index < MAX_MATCH + FIRST_LONG_LENGTH; index++) {
  const floor = index > MAX_MATCH ? i32.MAX_VALUE : i32.MIN_VALUE;
  store<i32>(index << 2, floor, FLOORS);
}

/** Four lengths from `length`: each one's price, plus the cost where it lands. @inline */
function pricesFrom(position: i32, length: u32): v128 {
  return i32x4.add(
    v128.load(position + length << 2, PATH_COSTS),
    v128.load(length << 2, LENGTH_PRICES),
  );
}

/** Lowers `best` by the `prices` of four lengths from `length`, up to `longest`. @inline */
function improve(best: v128, prices: v128, length: u32, longest: u32): v128 {
  const floors = v128.load(MAX_MATCH + length - longest << 2, FLOORS);
  return i32x4.min_s(best, i32x4.max_s(prices, floors));
}

/** @inline */
function leastLane(lanes: v128): i32 {
  const pairs = i32x4.min_s(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  const all = i32x4.min_s(pairs, v128.shuffle<i32>(pairs, pairs, 1, 0, 3, 2));
  return i32x4.extract_lane(all, 0);
}

/** Fills STEPS from `start` to `end`, by SYMBOL_COSTS. */
export function findPath(start: i32, end: i32): void {
  priceSteps();
  let cost = 0;
  store<i32>(end << 2, cost, PATH_COSTS);
  for (let position = end - 1; position >= start; position--) {
    const byte: u32 = load<u8>(position, LONG_TEXT);
    const short = pricesFrom(position, MIN_MATCH);
    const medium = pricesFrom(position, MIN_MATCH + 4);
    const stop = load<u32>(position << 2, FIRST_MATCH + 4);
    let best = v128.load32_splat(byte << 2, LITERAL_PRICES);
    let untried = FIRST_LONG_LENGTH;
    for (let at = load<u32>(position << 2, FIRST_MATCH); at < stop; at += 4) {
      const match = load<u32>(at);
      const longest = min<u32>(lengthOf(match), end - position);
      const rest = i32x4.splat(
        load<i32>(slotOf(match) << 2, DISTANCE_PRICES) - cost,
      );
      best = improve(best, i32x4.add(short, rest), MIN_MATCH, longest);
      best = improve(best, i32x4.add(medium, rest), MIN_MATCH + 4, longest);
      if (longest < untried) continue;
      // Inside a long repeat, cutting a match short gains next to nothing.
      if (longest == MAX_MATCH) untried = MAX_MATCH - 3;
      for (; untried <= longest; untried += 4) {
        const prices = i32x4.add(pricesFrom(position, untried), rest);
        best = improve(best, prices, untried, longest);
      }
      untried = longest + 1;
    }
    const chosen = leastLane(best);
    const step = chosen & (1 << STEP_BITS) - 1;
    cost += chosen - step;
    store<i32>(position << 2, cost, PATH_COSTS);
    store<u16>(position << 1, step, STEPS);
  }
}

/** @inline */
export function stepAt(position: i32): u32 {
  return load<u16>(position << 1, STEPS);
}

/** @inline */
function add(counts: usize, symbol: u32, amount: u32): void {
  const at = counts + (symbol << 2);
  store<u32>(at, load<u32>(at) + amount);
}

/** Adds the path's symbols to `counts`, and returns the first position at or past `stop`. */
export function countPath(position: i32, stop: i32, counts: usize): i32 {
  while (position < stop) {
    const step = stepAt(position);
    const length = lengthOf(step);
    const isMatch = step != LITERAL_STEP;
    const byte: u32 = load<u8>(position, LONG_TEXT);
    add(counts, select(FIRST_LENGTH + lengthSlot(length), byte, isMatch), 1);
    add(counts, FIRST_DISTANCE + slotOf(step), u32(isMatch));
    position += length;
  }
  return position;
}
