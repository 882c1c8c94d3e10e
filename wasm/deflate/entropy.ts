/** What symbols would cost in an ideal code: far quicker to find than a real one. */
import { FIRST_DISTANCE } from "../format.ts";
import { sumLanes } from "../lanes.ts";
import { COUNTS_BYTES } from "./layout.ts";

/** In each lane: the float's exponent, and a cubic for its mantissa. @inline */
export function log2(n: v128): v128 {
  const exponent = f32x4.convert_i32x4_s(
    i32x4.sub(i32x4.shr_u(n, 23), i32x4.splat(127)),
  );
  const x = f32x4.mul(
    f32x4.convert_i32x4_s(v128.and(n, i32x4.splat(0x7fffff))),
    f32x4.splat(1.0 / 0x800000),
  );
  let log = f32x4.add(
    f32x4.mul(x, f32x4.splat(0.15639)),
    f32x4.splat(-0.57725),
  );
  log = f32x4.add(f32x4.mul(x, log), f32x4.splat(1.42086));
  return f32x4.add(f32x4.mul(x, log), exponent);
}

/** @inline */
function timesOwnLog(counts: v128): v128 {
  const n = f32x4.convert_i32x4_s(counts);
  return f32x4.mul(n, log2(n));
}

/** The sum of the counts from `at` to `end`. */
export function totalOf(at: usize, end: usize): u32 {
  let totals = i32x4.splat(0);
  for (; at < end; at += 16) totals = i32x4.add(totals, v128.load(at));
  return sumLanes(totals);
}

/** How many different symbols are counted. */
export function countUsed(counts: usize): u32 {
  let used = i32x4.splat(0);
  for (let at: u32 = 0; at < COUNTS_BYTES; at += 16) {
    used = i32x4.sub(used, i32x4.gt_s(v128.load(counts + at), i32x4.splat(0)));
  }
  return sumLanes(used);
}

/** The bits that an ideal code spends on the symbols counted from `at` to `end`. */
function entropy(at: usize, end: usize): f32 {
  let totals = i32x4.splat(0);
  let terms = f32x4.splat(0);
  for (; at < end; at += 16) {
    totals = i32x4.add(totals, v128.load(at));
    terms = f32x4.add(terms, timesOwnLog(v128.load(at)));
  }
  return f32x4.extract_lane(timesOwnLog(i32x4.splat(sumLanes(totals))), 0) -
    f32x4.extract_lane(terms, 0) - f32x4.extract_lane(terms, 1) -
    f32x4.extract_lane(terms, 2) - f32x4.extract_lane(terms, 3);
}

/** The ideal cost of a block's counts: its literals and lengths, plus its distances. */
export function estimateBits(counts: usize): f32 {
  const distances = counts + 4 * FIRST_DISTANCE;
  return entropy(counts, distances) + entropy(distances, counts + COUNTS_BYTES);
}
