/** Draws a number between two bounds. */
export type Random = (min: number, max: number) => number;

/** The same seed gives the same draws, on every device and for good. */
export function seededRandom(seed: string): Random {
  let state = 0;
  const mix = (input: number): number => {
    state = (state + input + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (bits ^ (bits >>> 15)) >>> 0;
  };
  for (let i = 0; i < seed.length; i++) state = mix(seed.charCodeAt(i));
  return (min, max) => min + (max - min) * mix(0) / 2 ** 32;
}

/** A shot makes the same hole on the live page and on the target. */
export function holeSeed(recordId: string, shotIndex: number): string {
  return `${recordId}/${shotIndex}`;
}
