/**
 * A step along the text is 14 bits: its length, which is 1 for a literal, and
 * above that its distance slot. A listed match has its distance above those. A
 * priced step has its cost there, so the cheaper of two is their minimum.
 */

const SLOT_SHIFT: u32 = 9;
export const STEP_BITS: u32 = 14;
export const DISTANCE_SHIFT: u32 = STEP_BITS;
export const LITERAL_STEP: u32 = 1;

/** @inline */
export function makeStep(length: u32, slot: u32): u32 {
  return length | slot << SLOT_SHIFT;
}

/** @inline */
export function lengthOf(step: u32): u32 {
  return step & (1 << SLOT_SHIFT) - 1;
}

/** @inline */
export function slotOf(step: u32): u32 {
  return step >> SLOT_SHIFT & (1 << STEP_BITS - SLOT_SHIFT) - 1;
}
