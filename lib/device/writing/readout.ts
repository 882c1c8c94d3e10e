import type { Draft } from "@/lib/run/draft.ts";
import { isOpen, remainingMs, type Run } from "@/lib/run/run.ts";

/**
 * The numbers around the text. They are rounded, so that most ticks change none
 * and render nothing.
 */
export interface Readout extends Pick<Run, "phase" | "ending"> {
  words: number;
  shots: number;
  secondsLeft: number;
  /** Only with a goal in words. It stays 0 once the goal has been met. */
  wordsLeft?: number;
  /** The share of the goal that is left, from 1 to 0. */
  fuse: number;
  /** How near silence is to ending a practice, from 0 to 1. */
  chill: number;
  /** Everything was typed over after the goal, and is kept all the same. */
  hasRescuedText: boolean;
}

/**
 * The text changes colour as a warning for this share of the silence: the last
 * 5 of 8 seconds.
 */
const CHILL_SHARE = 5 / 8;

export function readoutOf(draft: Draft, now: number): Readout {
  const { run, words, volley, hasRescuedText } = draft;
  const { mode, targetMs, targetWords, silenceMs } = run.rules;
  const left = remainingMs(run, now);
  const silenceLeft = run.lastInputAt + silenceMs - now;
  const chill = mode === "practice" && isOpen(run)
    ? Math.max(0, 1 - silenceLeft / (silenceMs * CHILL_SHARE))
    : 0;
  const wordsLeft = targetWords &&
    (run.phase === "completed" ? 0 : Math.max(0, targetWords - words));
  const share = targetWords ? wordsLeft! / targetWords : left / targetMs;
  return {
    phase: run.phase,
    ending: run.ending,
    words,
    shots: volley.shots.length,
    secondsLeft: Math.ceil(left / 1000),
    wordsLeft,
    fuse: Math.ceil(share * 1000) / 1000,
    chill,
    hasRescuedText,
  };
}

export function isSameReadout(a: Readout, b: Readout): boolean {
  return (Object.keys(a) as (keyof Readout)[]).every((key) =>
    a[key] === b[key]
  );
}
