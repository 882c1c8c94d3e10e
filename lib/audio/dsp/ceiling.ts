/** No sample leaves the engine or the speaker above this: just under -1 dBFS. */
const CEILING = 0.89;

/** Up to this level the ceiling changes nothing. */
const KNEE = 0.75;

/** Bends a sample smoothly under the ceiling. NaN becomes silence. */
export function underCeiling(sample: number): number {
  const size = Math.abs(sample);
  if (size <= KNEE) return sample;
  if (Number.isNaN(size)) return 0;
  const room = CEILING - KNEE;
  return Math.sign(sample) * (KNEE + room * Math.tanh((size - KNEE) / room));
}
