/** What each symbol is expected to cost, which is all that steers the parser. */
import {
  ALPHABET_SIZE,
  DISTANCE_SYMBOLS,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_DISTANCE,
  FIRST_LENGTH,
  lengthExtraBits,
  MAX_MATCH,
  MIN_MATCH,
} from "../../format.ts";
import { log2, totalOf } from "../entropy.ts";
import { COUNTS_BYTES, LONG_TEXT } from "../layout.ts";
import { SHORTEST_FILTERED_MATCH } from "../parse.ts";
import { FILTERED, state } from "../state.ts";
import { lengthSlot } from "../tokens.ts";
import { LITERAL_STEP, makeStep, STEP_BITS } from "./step.ts";

/** Costs are counted in sixteenths of a bit. */
const BIT: u32 = 16;
/**
 * A cost that is never chosen, since it is more than any five literals cost.
 */
const FORBIDDEN: u32 = 200 * BIT;
/**
 * The assumed cost of a symbol that has no code yet. Using it would add a code,
 * and lengthen the header.
 */
const UNCODED_BITS: u32 = 13;
/** The first guess for the code of any length, and of any distance. */
const GUESSED_LENGTH_BITS: u32 = 4;
const GUESSED_DISTANCE_BITS: u32 = 4;

/** By symbol: the cost of its code. */
export const SYMBOL_COSTS = memory.data(COUNTS_BYTES, 16);

// Prices in the form of step.ts. A literal's is looked up by its byte. A
// match's is the sum of the prices of its length and of its distance slot.
export const LITERAL_PRICES = memory.data(4 * END_OF_BLOCK, 16);
export const LENGTH_PRICES = memory.data(4 * (MAX_MATCH + 4), 16);
export const DISTANCE_PRICES = memory.data(4 * DISTANCE_SYMBOLS, 16);

/** @inline */
function costOf(symbol: u32): u32 {
  return load<u32>(symbol << 2, SYMBOL_COSTS);
}

/** Derives the prices of steps from SYMBOL_COSTS. */
export function priceSteps(): void {
  for (let byte: u32 = 0; byte < END_OF_BLOCK; byte++) {
    const price = costOf(byte) << STEP_BITS | LITERAL_STEP;
    store<u32>(byte << 2, price, LITERAL_PRICES);
  }
  const shortest: u32 = state.strategy == FILTERED
    ? SHORTEST_FILTERED_MATCH
    : 0;
  for (let length = MIN_MATCH; length <= MAX_MATCH; length++) {
    const slot = lengthSlot(length);
    const cost = length < shortest
      ? FORBIDDEN
      : costOf(FIRST_LENGTH + slot) + BIT * lengthExtraBits(slot);
    store<u32>(length << 2, cost << STEP_BITS | length, LENGTH_PRICES);
  }
  for (let slot: u32 = 0; slot < DISTANCE_SYMBOLS; slot++) {
    const cost = costOf(FIRST_DISTANCE + slot) + BIT * distanceExtraBits(slot);
    const price = cost << STEP_BITS | makeStep(0, slot);
    store<u32>(slot << 2, price, DISTANCE_PRICES);
  }
}

/** One alphabet's costs in an ideal code. An unused symbol counts as half a use. */
function costByShare(counts: usize, first: u32, end: u32): void {
  const total = totalOf(counts + 4 * first, counts + 4 * end);
  const whole = log2(f32x4.splat(<f32> max<u32>(total, 16)));
  for (let at = 4 * first; at < 4 * end; at += 16) {
    const uses = f32x4.convert_i32x4_s(v128.load(counts + at));
    const ideal = f32x4.sub(whole, log2(f32x4.pmax(uses, f32x4.splat(0.5))));
    // No real code is shorter than a bit.
    const bits = f32x4.pmax(ideal, f32x4.splat(1));
    const cost = f32x4.nearest(f32x4.mul(bits, f32x4.splat(<f32> BIT)));
    v128.store(at, i32x4.trunc_sat_f32x4_s(cost), SYMBOL_COSTS);
  }
}

/** Costs in fractions of a bit, which let a parse drift towards a better code. */
export function costByCounts(counts: usize): void {
  costByShare(counts, 0, FIRST_DISTANCE);
  costByShare(counts, FIRST_DISTANCE, ALPHABET_SIZE);
}

/** The exact costs under these code lengths. */
export function costByLengths(lengths: usize): void {
  for (let symbol: u32 = 0; symbol < ALPHABET_SIZE; symbol++) {
    const bits: u32 = load<u8>(lengths + symbol);
    store<u32>(symbol << 2, BIT * (bits ? bits : UNCODED_BITS), SYMBOL_COSTS);
  }
}

/** Costs for text that has no parse yet: bytes by their share, and matches all alike. */
export function guessCosts(start: i32, end: i32): void {
  memory.fill(SYMBOL_COSTS, 0, COUNTS_BYTES);
  for (let position = start; position < end; position++) {
    const byte: u32 = load<u8>(position, LONG_TEXT);
    store<u32>(byte << 2, costOf(byte) + 1, SYMBOL_COSTS);
  }
  costByShare(SYMBOL_COSTS, 0, END_OF_BLOCK);
  for (let symbol: u32 = 0; symbol < ALPHABET_SIZE; symbol++) {
    // About half of all symbols will be literals, which adds a bit to each.
    let cost = costOf(symbol) + BIT;
    if (symbol >= END_OF_BLOCK) cost = BIT * GUESSED_LENGTH_BITS;
    if (symbol >= FIRST_DISTANCE) cost = BIT * GUESSED_DISTANCE_BITS;
    store<u32>(symbol << 2, cost, SYMBOL_COSTS);
  }
}
