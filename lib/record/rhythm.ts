/** How a text came to be, without the text. Times are ms since the start. */
export interface Rhythm {
  version: 1;
  /** The text's length after an input. A gap between samples is a pause. */
  samples: Sample[];
  shots: RhythmShot[];
}

export type Sample = [ms: number, length: number];
export type RhythmShot = [ms: number, offset: number, erased: number];

/** A stretch of writing between two shots. */
interface Stretch {
  ms: number;
  characters: number;
}

/** The most samples, and the most shots, that a stored rhythm holds. */
export const MAX_RHYTHM_POINTS = 20_000;

const SAMPLE_MS = 1000;
/** A pause counts as writing for this long. After that the writer is away. */
const LONGEST_THOUGHT_MS = 60_000;
/** Erasing up to this many characters fixes a typo. More is a retreat. */
export const TYPO_CHARACTERS = 4;
/**
 * Writing this many characters with no shot, about 50 words, fills earlier
 * cracks with gold.
 */
const MENDING_CHARACTERS = 280;

/**
 * Notes the text's length, in place. Steady typing leaves a sample a second,
 * and the samples on both sides of a pause or a deletion are exact.
 */
export function addSample(samples: Sample[], sample: Sample): void {
  const [anchor, last] = samples.slice(-2);
  const isSteady = last && sample[0] - anchor[0] < SAMPLE_MS &&
    (last[1] < anchor[1]) === (sample[1] < last[1]);
  if (isSteady) samples.pop();
  samples.push(sample);
}

/**
 * Checks a rhythm from a file without copying it. A schema library's copy would
 * take several times the memory.
 */
export function isRhythm(value: unknown): value is Rhythm {
  const arePoints = (list: unknown, width: number): boolean =>
    Array.isArray(list) && list.length <= MAX_RHYTHM_POINTS &&
    list.every((point) =>
      Array.isArray(point) && point.length === width &&
      point.every((part) => Number.isFinite(part) && part >= 0)
    );
  const { version, samples, shots } = Object(value);
  return version === 1 && arePoints(samples, 2) && arePoints(shots, 3);
}

/** A rhythm that fits its limit: samples are thinned, and late shots left out. */
export function createRhythm(samples: Sample[], shots: RhythmShot[]): Rhythm {
  const step = Math.ceil(samples.length / MAX_RHYTHM_POINTS);
  return {
    version: 1,
    samples: samples.filter((_, i) => (samples.length - 1 - i) % step === 0),
    shots: shots.slice(0, MAX_RHYTHM_POINTS),
  };
}

/** The text's length at a moment, as last sampled. */
export function lengthAt(samples: Sample[], ms: number): number {
  let low = 0;
  let high = samples.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (samples[middle][0] <= ms) low = middle + 1;
    else high = middle;
  }
  return samples[low - 1]?.[1] ?? 0;
}

/** The time up to the last input, with each long pause cut short. */
export function typingMs({ samples }: Rhythm): number {
  return samples.reduce((sum, [ms], i) => {
    const pause = ms - (samples[i - 1]?.[0] ?? 0);
    return sum + Math.max(0, Math.min(pause, LONGEST_THOUGHT_MS));
  }, 0);
}

export function isRetreat([, , erased]: RhythmShot): boolean {
  return erased > TYPO_CHARACTERS;
}

export function erasedCount(rhythm: Rhythm | undefined): number {
  return rhythm?.shots.reduce((sum, [, , erased]) => sum + erased, 0) ?? 0;
}

/** The share of typed characters that still stand, from 0 to 1. */
export function shareKept(characters: number, erased: number): number {
  return erased === 0 ? 1 : characters / (characters + erased);
}

/** The clean stretches: one before the first shot, then one after each. */
export function cleanStretches({ samples, shots }: Rhythm): Stretch[] {
  const endMs = samples.at(-1)?.[0] ?? 0;
  let [fromMs, fromLength] = [0, 0];
  return [...shots, [endMs + 1, 0, 0]].map(([ms, , erased]) => {
    const length = lengthAt(samples, ms - 1);
    const stretch = {
      ms: Math.max(0, ms - fromMs),
      characters: Math.max(0, length - fromLength),
    };
    [fromMs, fromLength] = [ms, Math.max(0, length - erased)];
    return stretch;
  });
}

/** How far clean writing of this length mends a crack, from 0 to 1. */
export function mendedBy(cleanCharacters: number): number {
  return Math.min(1, cleanCharacters / MENDING_CHARACTERS);
}

/** How far each shot's cracks are mended: by the best stretch that followed. */
export function mending(rhythm: Rhythm): number[] {
  let best = 0;
  return cleanStretches(rhythm).slice(1).reverse()
    .map(({ characters }) => mendedBy(best = Math.max(best, characters)))
    .reverse();
}

/** Characters a minute in each of `count` equal slices of the run. */
export function paceOf(
  rhythm: Rhythm,
  durationMs: number,
  count: number,
): number[] {
  const sliceMs = durationMs / count;
  return Array.from({ length: count }, (_, i) => {
    const from = i === 0 ? 0 : lengthAt(rhythm.samples, i * sliceMs);
    const grown = lengthAt(rhythm.samples, (i + 1) * sliceMs) - from;
    return grown > 0 ? grown * 60_000 / sliceMs : 0;
  });
}
