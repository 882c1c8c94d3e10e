/** What a rhythm shows: the longest pause, the fastest stretch and the pace. */
import {
  lengthAt,
  type Rhythm,
  type RhythmShot,
  type Sample,
} from "@/lib/record/rhythm.ts";

export interface Pause {
  atMs: number;
  ms: number;
  /** How many times longer it was than the next longest. */
  lead: number;
  /** Where the text that came next, and still stands, begins. */
  offset: number;
  shots: RhythmShot[];
  /** The pace just after it, as a multiple of the run's. */
  paceAfter: number;
}

interface Burst {
  atMs: number;
  offset: number;
  /** As a multiple of the run's pace. */
  pace: number;
}

export interface Timing {
  /** From the start to the last input. */
  writingMs: number;
  pause?: Pause;
  burst?: Burst;
  /** The pace of the last third, as a multiple of the first third's. */
  paceChange?: number;
}

/** Paces are measured over this long. */
export const WINDOW_MS = 20_000;

const MIN_SAMPLES = 8;
const MIN_PAUSE_MS = 3_000;
/** An agent pauses before every chunk, so a pause must be well above the usual gap. */
const PAUSE_OVER_USUAL = 1.7;
/** A shot this close to a pause belongs to it. */
const NEAR_PAUSE_MS = 4_000;

export function measureTiming(rhythm: Rhythm | undefined): Timing | undefined {
  if (!rhythm || rhythm.samples.length < MIN_SAMPLES) return undefined;
  const { samples } = rhythm;
  const [writingMs, length] = samples[samples.length - 1];
  if (writingMs <= 0 || length <= 0) return undefined;
  const usualGrowth = length * WINDOW_MS / writingMs;
  const paceFrom = (ms: number) =>
    (lengthAt(samples, ms + WINDOW_MS) - lengthAt(samples, ms)) / usualGrowth;
  const timing = { writingMs, pause: longestPause(rhythm, paceFrom) };
  if (writingMs < 4 * WINDOW_MS) return timing;

  const opening = lengthAt(samples, writingMs / 3);
  const closing = length - lengthAt(samples, writingMs * 2 / 3);
  return {
    ...timing,
    burst: fastestStretch(samples, paceFrom),
    paceChange: opening > 0 && closing > 0 ? closing / opening : undefined,
  };
}

function longestPause(
  { samples, shots }: Rhythm,
  paceFrom: (ms: number) => number,
): Pause | undefined {
  const gaps = Float64Array.from(
    samples.slice(1),
    ([ms], i) => ms - samples[i][0],
  );
  const sorted = gaps.toSorted();
  const ms = sorted[sorted.length - 1];
  const usual = sorted[sorted.length >> 1];
  if (ms < Math.max(MIN_PAUSE_MS, usual * PAUSE_OVER_USUAL)) return undefined;
  const index = gaps.indexOf(ms);
  const atMs = samples[index][0];
  const offset = survivingLength(samples, index);
  return {
    atMs,
    ms,
    lead: ms / Math.max(1, sorted[sorted.length - 2]),
    offset,
    shots: shots.filter(([firedAt]) =>
      firedAt >= atMs - NEAR_PAUSE_MS && firedAt <= atMs + ms + NEAR_PAUSE_MS
    ),
    paceAfter: paceFrom(atMs + ms),
  };
}

function fastestStretch(
  samples: Sample[],
  paceFrom: (ms: number) => number,
): Burst {
  const paces = samples.map(([ms]) => paceFrom(ms));
  const index = paces.reduce(
    (best, pace, i) => pace > paces[best] ? i : best,
    0,
  );
  const offset = survivingLength(samples, index);
  return { atMs: samples[index][0], offset, pace: paces[index] };
}

/** How much of the text at a sample was never erased afterwards. */
function survivingLength(samples: Sample[], index: number): number {
  return samples.slice(index)
    .reduce((least, [, length]) => Math.min(least, length), Infinity);
}
