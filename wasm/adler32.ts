/**
 * Adler-32: the sum of the bytes, and the sum of those running sums. Over 32
 * bytes the second is 32 times the sum so far, plus each byte times its distance
 * from the end, which SIMD gets from dot products.
 */
import { sumLanes } from "./lanes.ts";

const MODULUS: u32 = 65521;

/** Steps before a 16-bit column sum could turn negative in a dot product. */
const STEPS_PER_ROUND: u32 = 128;

/** Weighs eight column sums by `first`, `first - 1` and so on. @inline */
function weigh(columns: v128, first: i16): v128 {
  const weights = i16x8.sub(i16x8.splat(first), i16x8(0, 1, 2, 3, 4, 5, 6, 7));
  return i32x4.dot_i16x8_s(columns, weights);
}

/** Continues the Adler-32 `previous` (1 at first) over `length` bytes. */
export function adler32(previous: u32, at: usize, length: u32): u32 {
  const end = at + length;
  let sum = previous & 0xffff;
  let sumOfSums = previous >> 16;
  while (end - at >= 32) {
    const steps = min<u32>((end - at) >> 5, STEPS_PER_ROUND);
    let sums = i32x4.splat(0);
    let earlierSums = sums;
    let columns0 = sums, columns1 = sums, columns2 = sums, columns3 = sums;
    for (const stop = at + (steps << 5); at < stop; at += 32) {
      const bytes0 = v128.load8x8_u(at), bytes1 = v128.load8x8_u(at, 8);
      const bytes2 = v128.load8x8_u(at, 16), bytes3 = v128.load8x8_u(at, 24);
      columns0 = i16x8.add(columns0, bytes0);
      columns1 = i16x8.add(columns1, bytes1);
      columns2 = i16x8.add(columns2, bytes2);
      columns3 = i16x8.add(columns3, bytes3);
      const step = i16x8.add(
        i16x8.add(bytes0, bytes1),
        i16x8.add(bytes2, bytes3),
      );
      earlierSums = i32x4.add(earlierSums, sums);
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(step, i16x8.splat(1)));
    }
    const weighted = i32x4.add(
      i32x4.add(weigh(columns0, 32), weigh(columns1, 24)),
      i32x4.add(weigh(columns2, 16), weigh(columns3, 8)),
    );
    sumOfSums += (sum * steps + sumLanes(earlierSums) << 5) +
      sumLanes(weighted);
    sumOfSums %= MODULUS;
    sum = (sum + sumLanes(sums)) % MODULUS;
  }
  for (; at < end; at++) {
    sum += load<u8>(at);
    sumOfSums += sum;
  }
  return sumOfSums % MODULUS << 16 | sum % MODULUS;
}
