/** Builds length-limited Huffman codes. For short input this is a large share of the work. */
import { FIRST_DISTANCE, MAX_CODE_BITS, reverseCode } from "../format.ts";
import { sumLanes } from "../lanes.ts";

/** A key is a symbol's count above the symbol, so keys are distinct. */
const SYMBOL_BITS: u32 = 9;
const SYMBOL_MASK: u32 = (1 << SYMBOL_BITS) - 1;
const HEAVIEST: i32 = i32.MAX_VALUE;

const LIST_BYTES: u32 = 4 * (FIRST_DISTANCE + 8);
const KEYS = memory.data(LIST_BYTES, 16);
const LEAVES = memory.data(LIST_BYTES, 16);
/** The tree's inner nodes, in the order they were made: weights, later depths. */
const NODES = memory.data(LIST_BYTES, 16);
const PARENTS = memory.data(LIST_BYTES, 16);
/** Indexed by code length: how many codes have it, or the next code to give out. */
const BY_LENGTH = memory.data(4 * (MAX_CODE_BITS + 1), 16);

/** @inline */
function addAtLength(length: u32, amount: i32): void {
  store<i32>(
    length << 2,
    load<i32>(length << 2, BY_LENGTH) + amount,
    BY_LENGTH,
  );
}

/** @inline */
function clearByLength(): void {
  for (let at: u32 = 0; at <= 4 * MAX_CODE_BITS; at += 16) {
    v128.store(at, i32x4.splat(0), BY_LENGTH);
  }
}

/**
 * Sorts KEYS into LEAVES by counting the keys below each, four keys at a time.
 * Quadratic, but at this size far quicker than a sort that has to branch.
 */
function sortKeys(end: u32): void {
  v128.store(end, i32x4.splat(HEAVIEST), KEYS);
  for (let at: u32 = 0; at < end; at += 16) {
    const keys = v128.load(at, KEYS);
    let ranks = i32x4.splat(0);
    for (let other: u32 = 0; other < end; other += 8) {
      const below = i32x4.add(
        i32x4.gt_s(keys, v128.load32_splat(other, KEYS)),
        i32x4.gt_s(keys, v128.load32_splat(other, KEYS + 4)),
      );
      ranks = i32x4.sub(ranks, below);
    }
    v128.store32_lane(i32x4.extract_lane(ranks, 0) << 2, keys, 0, LEAVES);
    v128.store32_lane(i32x4.extract_lane(ranks, 1) << 2, keys, 1, LEAVES);
    v128.store32_lane(i32x4.extract_lane(ranks, 2) << 2, keys, 2, LEAVES);
    v128.store32_lane(i32x4.extract_lane(ranks, 3) << 2, keys, 3, LEAVES);
  }
  store<i32>(end, HEAVIEST, LEAVES);
}

/** Joins the two lightest of the leaves and nodes left, until the root is made. */
function buildTree(root: u32): void {
  let leaf: u32 = 0;
  let node: u32 = 0;
  for (let parent: u32 = 0; parent <= root; parent += 4) {
    store<i32>(parent, HEAVIEST, NODES);
    let weight = 0;
    for (let child = 0; child < 2; child++) {
      const leafWeight = load<i32>(leaf, LEAVES) >> SYMBOL_BITS;
      const nodeWeight = load<i32>(node, NODES);
      const leafStep = u32(leafWeight <= nodeWeight) << 2;
      weight += min(leafWeight, nodeWeight);
      // Stored without a branch. If the leaf was taken instead, a later turn overwrites it.
      store<u32>(node, parent, PARENTS);
      leaf += leafStep;
      node += 4 - leafStep;
    }
    store<i32>(parent, weight, NODES);
  }
}

/**
 * Counts the leaves at each depth. Going down from the root, each node turns one
 * leaf into two; a node that lies too deep splits the deepest leaf that it may.
 */
function countDepths(root: u32, maxBits: u32): void {
  clearByLength();
  addAtLength(1, 2);
  store<u32>(root, 0, NODES);
  for (let node: i32 = root - 4; node >= 0; node -= 4) {
    let depth = load<u32>(load<u32>(node, PARENTS), NODES) + 1;
    store<u32>(node, depth, NODES);
    if (depth >= maxBits) {
      depth = maxBits - 1;
      while (load<u32>(depth << 2, BY_LENGTH) == 0) depth--;
    }
    addAtLength(depth, -1);
    addAtLength(depth + 1, 2);
  }
}

/** Writes a byte to `lengths` for each 32-bit count: its code's length, or 0. */
export function chooseCodeLengths(
  counts: usize,
  symbols: u32,
  maxBits: u32,
  lengths: usize,
): void {
  let end: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = load<u32>(counts + (symbol << 2));
    store<u32>(end, count << SYMBOL_BITS | symbol, KEYS);
    end += u32(count != 0) << 2;
  }
  memory.fill(lengths, 0, symbols);
  if (end < 8) {
    // Some decoders refuse an incomplete code, so give a lone symbol a partner.
    const used = end ? load<u32>(KEYS) & SYMBOL_MASK : 0;
    store<u8>(lengths, 1);
    store<u8>(lengths + max<u32>(used, 1), 1);
    return;
  }
  sortKeys(end);
  buildTree(end - 8);
  countDepths(end - 8, maxBits);
  let leaf: u32 = 0;
  for (let length = maxBits; length > 0; length--) {
    for (
      const stop = leaf + (load<u32>(length << 2, BY_LENGTH) << 2);
      leaf < stop;
      leaf += 4
    ) {
      store<u8>(lengths + (load<u32>(leaf, LEAVES) & SYMBOL_MASK), length);
    }
  }
}

/** Writes 32 bits to `codes` for each used symbol: its code above a byte of length. */
export function assignCodes(lengths: usize, symbols: u32, codes: usize): void {
  clearByLength();
  let end: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length: u32 = load<u8>(lengths + symbol);
    store<u32>(end, length << SYMBOL_BITS | symbol, KEYS);
    end += u32(length != 0) << 2;
  }
  for (let at: u32 = 0; at < end; at += 4) {
    addAtLength(load<u32>(at, KEYS) >> SYMBOL_BITS, 1);
  }
  for (
    let length: u32 = 1, firstCode: u32 = 0;
    length <= MAX_CODE_BITS;
    length++
  ) {
    const count = load<u32>(length << 2, BY_LENGTH);
    store<u32>(length << 2, firstCode, BY_LENGTH);
    firstCode = firstCode + count << 1;
  }
  for (let at: u32 = 0; at < end; at += 4) {
    const key = load<u32>(at, KEYS);
    const length = key >> SYMBOL_BITS;
    const code = reverseCode(load<u32>(length << 2, BY_LENGTH), length);
    addAtLength(length, 1);
    store<u32>(codes + ((key & SYMBOL_MASK) << 2), code << 8 | length);
  }
}

/** The bits that symbols with these counts take in codes of these lengths. */
export function codedBits(counts: usize, lengths: usize, symbols: u32): u32 {
  let bits = i32x4.splat(0);
  for (let symbol: u32 = 0; symbol < symbols; symbol += 4) {
    const widths = i32x4.extend_low_i16x8_u(v128.load8x8_u(lengths + symbol));
    bits = i32x4.add(
      bits,
      i32x4.mul(widths, v128.load(counts + (symbol << 2))),
    );
  }
  return sumLanes(bits);
}
