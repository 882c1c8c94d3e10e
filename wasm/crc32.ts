/**
 * CRC-32, 16 bytes a step. Table `n` gives the effect of a byte followed by `n`
 * zeros, so a step's lookups do not wait for one another.
 */

const POLYNOMIAL: u32 = 0xedb88320;
const TABLE_BYTES: u32 = 1024;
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

/** Continues the CRC-32 `previous` (0 at first) over `length` bytes. */
export function crc32(previous: u32, at: usize, length: u32): u32 {
  const end = at + length;
  let crc = ~previous;
  for (; at + 16 <= end; at += 16) {
    const later = effectOf(load<u32>(at, 4), 8) ^
      effectOf(load<u32>(at, 8), 4) ^ effectOf(load<u32>(at, 12), 0);
    crc = later ^ effectOf(load<u32>(at) ^ crc, 12);
  }
  for (; at < end; at++) crc = addByte(crc, load<u8>(at));
  return ~crc;
}
