/** The header of a dynamic block: its code lengths, run-length coded and then Huffman coded. */
import {
  ALPHABET_SIZE,
  DISTANCE_SYMBOLS,
  FEW_ZEROS,
  FIRST_DISTANCE,
  FIRST_LENGTH,
  HEADER_ORDER,
  HEADER_SYMBOLS,
  LENGTH_SYMBOLS,
  MANY_ZEROS,
  MAX_HEADER_CODE_BITS,
  REPEAT_PREVIOUS,
  runExtraBits,
  shortestRun,
} from "../format.ts";
import { writeBits } from "./bits.ts";
import { assignCodes, chooseCodeLengths, codedBits } from "./huffman.ts";

/** Both alphabets' lengths without their unused tails, then a byte that is no length. */
const SEQUENCE = memory.data(ALPHABET_SIZE + 16, 16);
/** Two bytes for each header symbol to write: itself, and its extra bits' value. */
const ITEMS = memory.data(2 * ALPHABET_SIZE, 16);
const COUNTS = memory.data(4 * (HEADER_SYMBOLS + 1), 16);
const LENGTHS = memory.data(HEADER_SYMBOLS + 8, 16);
const CODES = memory.data(4 * HEADER_SYMBOLS, 16);

// What planHeader leaves for writeHeader.
let literalCount: u32 = 0;
let distanceCount: u32 = 0;
let orderCount: u32 = 0;
let itemsEnd: u32 = 0;

/** @inline */
function countOf(symbol: u32): u32 {
  return load<u32>(symbol << 2, COUNTS);
}

/** @inline */
function lengthInOrder(index: u32): u32 {
  return load<u8>(load<u8>(index, HEADER_ORDER), LENGTHS);
}

function withoutUnusedTail(lengths: usize, count: u32): u32 {
  while (load<u8>(lengths + count - 1) == 0) count--;
  return count;
}

/** How often `length` comes in a row from `at`. @inline */
function runAt(at: u32, length: u32): u32 {
  let run = 0, step = 16;
  for (; step == 16; run += step) {
    step = ctz(
      ~i8x16.bitmask(
        i8x16.eq(v128.load(at + run, SEQUENCE), i8x16.splat(<i8> length)),
      ),
    );
  }
  return run;
}

function findRuns(total: u32): void {
  memory.fill(COUNTS, 0, 4 * HEADER_SYMBOLS);
  let end: u32 = 0;
  let previous: u32 = 0;
  for (let at: u32 = 0; at < total; end += 2) {
    const length: u32 = load<u8>(at, SEQUENCE);
    let run = runAt(at, length);
    let symbol = length;
    if (run >= 3 && (length == 0 || length == previous)) {
      run = min<u32>(run, length ? 6 : 138);
      symbol = length
        ? REPEAT_PREVIOUS
        : run < shortestRun(MANY_ZEROS)
        ? FEW_ZEROS
        : MANY_ZEROS;
      store<u16>(end, symbol | run - shortestRun(symbol) << 8, ITEMS);
      at += run;
    } else {
      store<u16>(end, symbol, ITEMS);
      at++;
    }
    store<u32>(symbol << 2, countOf(symbol) + 1, COUNTS);
    previous = length;
  }
  itemsEnd = end;
}

/** Prepares the header for these code lengths, and returns its size in bits. */
export function planHeader(lengths: usize): u32 {
  literalCount = withoutUnusedTail(lengths, FIRST_LENGTH + LENGTH_SYMBOLS);
  distanceCount = withoutUnusedTail(lengths + FIRST_DISTANCE, DISTANCE_SYMBOLS);
  memory.copy(SEQUENCE, lengths, literalCount);
  memory.copy(SEQUENCE + literalCount, lengths + FIRST_DISTANCE, distanceCount);
  store<u8>(literalCount + distanceCount, 0xff, SEQUENCE);
  findRuns(literalCount + distanceCount);

  chooseCodeLengths(COUNTS, HEADER_SYMBOLS, MAX_HEADER_CODE_BITS, LENGTHS);
  orderCount = HEADER_SYMBOLS;
  while (lengthInOrder(orderCount - 1) == 0) orderCount--;

  let bits = 5 + 5 + 4 + 3 * orderCount +
    codedBits(COUNTS, LENGTHS, HEADER_SYMBOLS);
  for (let symbol = REPEAT_PREVIOUS; symbol <= MANY_ZEROS; symbol++) {
    bits += countOf(symbol) * runExtraBits(symbol);
  }
  return bits;
}

export function writeHeader(): void {
  writeBits(
    literalCount - FIRST_LENGTH | distanceCount - 1 << 5 | orderCount - 4 << 10,
    14,
  );
  for (let index: u32 = 0; index < orderCount; index++) {
    writeBits(lengthInOrder(index), 3);
  }
  assignCodes(LENGTHS, HEADER_SYMBOLS, CODES);
  for (let at: u32 = 0; at < itemsEnd; at += 2) {
    const symbol: u32 = load<u8>(at, ITEMS);
    const extra: u32 = load<u8>(at, ITEMS + 1);
    const code = load<u32>(symbol << 2, CODES);
    const length = code & 0xff;
    writeBits(code >> 8 | extra << length, length + runExtraBits(symbol));
  }
}
