/**
 * CRC-32. Wasm has no carry-less multiplication, so long input is first folded
 * down with SIMD XORs, and only what remains goes through lookup tables.
 */

const POLYNOMIAL: u32 = 0xedb88320;
const TABLE_BYTES: u32 = 1024;
/** Table `n` gives the effect of a byte followed by `n` zeros. */
const TABLES = memory.data(16 * TABLE_BYTES, 16);

/** @inline */
function addByte(crc: u32, byte: u32): u32 {
  return crc >> 8 ^ load<u32>(((crc ^ byte) & 0xff) << 2, TABLES);
}

for (let byte: u32 = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc >> 1 ^ -(crc & 1) & POLYNOMIAL;
  store<u32>(byte << 2, crc, TABLES);
}
for (let at: u32 = 0; at < 15 * TABLE_BYTES; at += 4) {
  store<u32>(at, addByte(load<u32>(at, TABLES), 0), TABLES + TABLE_BYTES);
}

/** The effect of four bytes followed by `zeros` zeros. @inline */
function effectOf(word: u32, zeros: u32): u32 {
  const tables = TABLES + zeros * TABLE_BYTES;
  return load<u32>(tables + (word << 2 & 0x3fc), 3 * TABLE_BYTES) ^
    load<u32>(tables + (word >> 6 & 0x3fc), 2 * TABLE_BYTES) ^
    load<u32>(tables + (word >> 14 & 0x3fc), TABLE_BYTES) ^
    load<u32>(tables + (word >> 22 & 0x3fc));
}

/** Takes 16 bytes a step, whose lookups do not wait for one another. */
function addBytes(crc: u32, at: usize, end: usize): u32 {
  for (; at + 16 <= end; at += 16) {
    const later = effectOf(load<u32>(at, 4), 8) ^
      effectOf(load<u32>(at, 8), 4) ^ effectOf(load<u32>(at, 12), 0);
    crc = later ^ effectOf(load<u32>(at) ^ crc, 12);
  }
  for (; at < end; at++) crc = addByte(crc, load<u8>(at));
  return crc;
}

// The CRC's polynomial divides y^300 + y^155 + y^117 + y^89 + 1, where y = x^32.
// So a 32-bit word can be cleared, with no change to the CRC, by XORing it into
// the words 145, 183, 211 and 300 places later.
const FOLD_SPAN: u32 = 4 * 300;
const MAX_FOLD_LENGTH: u32 = 32768;
/** A span of zeros, and then each word as it was when it was cleared. */
const FOLDED = memory.data(FOLD_SPAN + MAX_FOLD_LENGTH, 16);

/** @inline */
function foldVector(input: usize, offset: u32): void {
  const earlier = v128.xor(
    v128.xor(v128.load(offset, FOLDED), v128.load(offset, FOLDED + 4 * 89)),
    v128.xor(
      v128.load(offset, FOLDED + 4 * 117),
      v128.load(offset, FOLDED + 4 * 155),
    ),
  );
  const folded = v128.xor(earlier, v128.load(input + offset));
  v128.store(offset, folded, FOLDED + FOLD_SPAN);
}

/** Clears all but the last span of `length` bytes, a multiple of 16. */
function addByFolding(crc: u32, input: usize, length: u32): u32 {
  const cleared: i32 = length - FOLD_SPAN;
  // From here, the CRC so far is XORed into the first word and no other.
  store<u32>(FOLDED, crc);
  for (let offset = 0; offset < cleared; offset += 16) {
    foldVector(input, offset);
  }
  // The last span is not cleared, so it must not feed itself: go backwards over zeros.
  memory.fill(FOLDED + length, 0, FOLD_SPAN);
  for (let offset: i32 = length - 16; offset >= cleared; offset -= 16) {
    foldVector(input, offset);
  }
  return addBytes(0, FOLDED + length, FOLDED + length + FOLD_SPAN);
}

/** Continues the CRC-32 `previous` (0 at first) over `length` bytes. */
export function crc32(previous: u32, at: usize, length: u32): u32 {
  const end = at + length;
  let crc = ~previous;
  while (end - at >= 2 * FOLD_SPAN) {
    const folded = min<u32>(end - at & ~15, MAX_FOLD_LENGTH);
    crc = addByFolding(crc, at, folded);
    at += folded;
  }
  return ~addBytes(crc, at, end);
}
