/** Values of format 1, which releases 1.0.0 and 1.1.0 wrote. They had no checksum. */

/**
 * Whether a value is laid out as today's, but ends without a checksum. The
 * migration "checksums" rewrites these, and an old backup still holds them.
 */
export function lacksChecksum(bytes: Uint8Array): boolean {
  return bytes[0] === 1;
}
