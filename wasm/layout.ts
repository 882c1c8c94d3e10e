/**
 * What the memory maps of the compressor and the decompressor share.
 *
 * Nothing is allocated: every buffer has a fixed address, so the hot loops use
 * constant offsets. Each region starts where the one before it ends.
 */

export const KB: u32 = 1024;

/** Room after a buffer for wide loads and stores that run past its end. */
export const SLACK: u32 = 512;

/** Below this lie the small tables that files declare with `memory.data`. */
const STATIC_END: usize = 96 * KB;

/** Compressed input, or any bytes to checksum. It does not outlive a call. */
export const INPUT: usize = STATIC_END;
export const INPUT_SIZE: u32 = 32 * KB;
/** Pairs of address and length: what a stream must save to be resumed. */
export const RANGES: usize = INPUT + INPUT_SIZE + SLACK;
export const SHARED_END: usize = RANGES + 64;

/** Grows the memory, once and for good. Pages that are never touched cost nothing. */
export function reserve(end: usize): void {
  assert(__heap_base <= STATIC_END);
  memory.grow(<i32> (end >> 16) + 1 - memory.size());
}

/** Lists a range that a stream must save, and returns the new count. */
export function addRange(count: u32, start: usize, end: usize): u32 {
  store<u32>(count << 3, start, RANGES);
  store<u32>(count << 3, end - start, RANGES + 4);
  return count + 1;
}
