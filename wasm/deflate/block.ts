/** Writes a block in whichever of its three forms is smallest. */
import {
  ALPHABET_SIZE,
  BLOCK_DYNAMIC,
  BLOCK_FIXED,
  BLOCK_STORED,
  DISTANCE_SYMBOLS,
  distanceExtraBits,
  END_OF_BLOCK,
  FIRST_DISTANCE,
  FIRST_LENGTH,
  FIXED_LENGTHS,
  LENGTH_SYMBOLS,
  lengthBase,
  lengthExtraBits,
  MAX_CODE_BITS,
  MAX_STORED_LENGTH,
  MIN_MATCH,
} from "../format.ts";
import { BLOCK_COUNTS, TEXT } from "./layout.ts";
import { padToByte, writeBits, writeCode } from "./bits.ts";
import { countUsed } from "./entropy.ts";
import { FIRST_OPTIMAL_LEVEL } from "./levels.ts";
import { planHeader, writeHeader } from "./header.ts";
import { assignCodes, chooseCodeLengths, codedBits } from "./huffman.ts";
import { currentSlot, FIXED, state } from "./state.ts";
import { EXTRA_SHIFT, MATCH_CODES, NO_DISTANCE, SLOT_SHIFT } from "./tokens.ts";

/** The code lengths that suit the block last measured. */
export const DYNAMIC_LENGTHS = memory.data(ALPHABET_SIZE + 8, 16);
const SYMBOL_CODES = memory.data(4 * ALPHABET_SIZE, 16);

/** By a token's low bits: a literal's code, or a length's with its extra bits. */
const TOKEN_CODES = memory.data(4 * 2 * MATCH_CODES, 16);
/** By slot: the code, a byte of its length, a byte of that plus the extra bits. */
const DISTANCE_CODES = memory.data(4 * (NO_DISTANCE + 1), 16);

/** The extra bits that follow each symbol. */
const EXTRA_BITS = memory.data(ALPHABET_SIZE + 8, 16);
for (let slot: u32 = 0; slot < DISTANCE_SYMBOLS; slot++) {
  if (slot < LENGTH_SYMBOLS) {
    store<u8>(FIRST_LENGTH + slot, lengthExtraBits(slot), EXTRA_BITS);
  }
  store<u8>(FIRST_DISTANCE + slot, distanceExtraBits(slot), EXTRA_BITS);
}

/** Whether the tables hold the fixed codes, which most short messages use. */
let hasFixedCodes = false;

/** @inline */
function blockCounts(): usize {
  return currentSlot() + BLOCK_COUNTS;
}

function prepareCodes(lengths: usize): void {
  if (hasFixedCodes && lengths == FIXED_LENGTHS) return;
  hasFixedCodes = lengths == FIXED_LENGTHS;
  assignCodes(lengths, FIRST_DISTANCE, SYMBOL_CODES);
  assignCodes(
    lengths + FIRST_DISTANCE,
    DISTANCE_SYMBOLS,
    SYMBOL_CODES + 4 * FIRST_DISTANCE,
  );
  memory.copy(TOKEN_CODES, SYMBOL_CODES, 4 * MATCH_CODES);
  for (let slot: u32 = 0; slot < LENGTH_SYMBOLS; slot++) {
    if (load<u8>(lengths + FIRST_LENGTH + slot) == 0) continue;
    const code = load<u32>(FIRST_LENGTH + slot << 2, SYMBOL_CODES);
    const extraBits = lengthExtraBits(slot);
    const first = MATCH_CODES + lengthBase(slot) - MIN_MATCH;
    for (let extra: u32 = 0; extra < 1 << extraBits; extra++) {
      store<u32>(
        first + extra << 2,
        code + extraBits | extra << 8 + (code & 0xff),
        TOKEN_CODES,
      );
    }
  }
  for (let slot: u32 = 0; slot < DISTANCE_SYMBOLS; slot++) {
    const code = load<u32>(FIRST_DISTANCE + slot << 2, SYMBOL_CODES);
    const width = (code & 0xff) + load<u8>(FIRST_DISTANCE + slot, EXTRA_BITS);
    store<u32>(slot << 2, code << 8 | width, DISTANCE_CODES);
  }
}

/**
 * A token is 48 bits at most, so each fits in one 64-bit store beside the spare
 * bits. A literal's distance entry is zero bits wide.
 */
function writeTokens(start: usize, end: usize): void {
  let out = state.out;
  let bits: u64 = state.spareBits;
  let count: u64 = state.spareBitCount;
  for (let at = start; at < end; at += 4) {
    const token = load<u32>(at);
    const code: u64 = load<u32>(
      (token & (1 << SLOT_SHIFT) - 1) << 2,
      TOKEN_CODES,
    );
    const distance: u64 = load<u32>(
      token >> SLOT_SHIFT - 2 & NO_DISTANCE << 2,
      DISTANCE_CODES,
    );
    // A shift uses only the low six bits of its count, so these need no mask.
    const distanceBits = distance >> 16 |
      <u64> (token >> EXTRA_SHIFT) << (distance >> 8);
    bits |= (code >> 8 | distanceBits << code) << count;
    count += code + distance & 0xff;
    store<u64>(out, bits);
    out += <usize> (count >> 3);
    bits >>= count & 56;
    count &= 7;
  }
  state.out = out;
  state.spareBits = <u32> bits;
  state.spareBitCount = <u32> count;
}

function writeBlockType(type: u32, isLast: bool): void {
  writeBits(u32(isLast) | type << 1, 3);
}

/** Writes the text from `start` to `end` as it is, in as many blocks as it needs. */
export function writeStored(start: i32, end: i32, isLast: bool): void {
  do {
    const length = min<u32>(end - start, MAX_STORED_LENGTH);
    writeBlockType(BLOCK_STORED, isLast && start + <i32> length == end);
    padToByte();
    store<u32>(state.out, length | ~length << 16);
    memory.copy(state.out + 4, currentSlot() + TEXT + start, length);
    state.out += 4 + length;
    start += length;
  } while (start < end);
}

/** Z_PARTIAL_FLUSH: ten more bits ensure that the previous block's last byte is written. */
export function writeEmptyFixedBlock(): void {
  writeBlockType(BLOCK_FIXED, false);
  writeBits(0, load<u8>(FIXED_LENGTHS + END_OF_BLOCK));
}

function storedBits(start: i32, end: i32): u32 {
  const length: u32 = end - start;
  if (start < 0) return u32.MAX_VALUE;
  const laterHeaders = 40 * (length / (MAX_STORED_LENGTH + 1));
  return (-(state.spareBitCount + 3) & 7) + 32 + laterHeaders + 8 * length;
}

/** Hardly any header is shorter: a fixed part, and more for each symbol with a code. */
const LEAST_HEADER_BITS: u32 = 70;
const LEAST_HEADER_BITS_PER_SYMBOL: u32 = 3;

/**
 * Whether dynamic codes might beat the fixed ones. Building them is most of the
 * work for a short message, so it is skipped if they cannot.
 */
function mayBeatFixed(fixedBits: u32): bool {
  if (state.strategy == FIXED) return false;
  if (state.level >= FIRST_OPTIMAL_LEVEL) return true;
  const symbols = countUsed(blockCounts());
  return <u32> state.blockBits + LEAST_HEADER_BITS +
      LEAST_HEADER_BITS_PER_SYMBOL * symbols < fixedBits;
}

function dynamicBits(): u32 {
  chooseCodeLengths(
    blockCounts(),
    FIRST_DISTANCE,
    MAX_CODE_BITS,
    DYNAMIC_LENGTHS,
  );
  chooseCodeLengths(
    blockCounts() + 4 * FIRST_DISTANCE,
    DISTANCE_SYMBOLS,
    MAX_CODE_BITS,
    DYNAMIC_LENGTHS + FIRST_DISTANCE,
  );
  return planHeader(DYNAMIC_LENGTHS) +
    codedBits(blockCounts(), DYNAMIC_LENGTHS, ALPHABET_SIZE);
}

/** Which form `huffmanBits` last found smaller. */
let isDynamic = false;

/** The size of the block in BLOCK_COUNTS, with fixed codes or its own. */
export function huffmanBits(): u32 {
  store<u32>(blockCounts() + 4 * END_OF_BLOCK, 1);
  const fixed = codedBits(blockCounts(), FIXED_LENGTHS, ALPHABET_SIZE);
  const dynamic = mayBeatFixed(fixed) ? dynamicBits() : u32.MAX_VALUE;
  isDynamic = dynamic < fixed;
  return min(fixed, dynamic) +
    codedBits(blockCounts(), EXTRA_BITS, ALPHABET_SIZE);
}

/** Writes the tokens at these addresses, which spell the text from `start` to `end`. */
export function writeBlock(
  tokens: usize,
  tokensEnd: usize,
  start: i32,
  end: i32,
  isLast: bool,
): void {
  if (storedBits(start, end) <= huffmanBits()) {
    writeStored(start, end, isLast);
    return;
  }
  writeBlockType(isDynamic ? BLOCK_DYNAMIC : BLOCK_FIXED, isLast);
  if (isDynamic) writeHeader();
  prepareCodes(isDynamic ? DYNAMIC_LENGTHS : FIXED_LENGTHS);
  writeTokens(tokens, tokensEnd);
  writeCode(load<u32>(SYMBOL_CODES + 4 * END_OF_BLOCK));
}
