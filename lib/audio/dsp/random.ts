/** Draws a number from 0 up to, but not including, 1. */
export type Random = () => number;

/** A repeatable stream: a counter, scrambled by an integer hash. */
export function seededRandom(seed: number): Random {
  // Hashing the seed keeps neighbouring seeds from sharing a stream, and the
  // fraction counts so that `Math.random()` is a seed too.
  return streamFrom(scramble(seed ^ scramble((seed % 1) * 2 ** 32)));
}

export function streamFrom(counter: number): Random {
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    return (scramble(counter) >>> 0) / 2 ** 32;
  };
}

/** Draws a seed for a stream of its own. */
export function drawSeed(random: Random): number {
  return Math.floor(random() * 2 ** 31);
}

export function between(random: Random, min: number, max: number): number {
  return min + random() * (max - min);
}

function scramble(x: number): number {
  x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}
