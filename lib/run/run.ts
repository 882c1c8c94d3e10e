/**
 * The life of a run, for people and agents alike. Every step is pure and takes
 * the time, in ms, as an argument. A run is `completed` from the moment it
 * reaches its target, and takes more writing until it has an `ending`.
 *
 * @module
 */
import { MID_SENTENCE_SEAL_MS, type Rules } from "./rules.ts";

type Phase = "idle" | "armed" | "live" | "completed" | "abandoned";

/** `stopped`: the writer gave up, sealed the run, left, or met a limit. */
export type Ending = "silence" | "empty" | "stopped";

export interface Run {
  rules: Rules;
  phase: Phase;
  startedAt: number;
  /**
   * The time of the start, or of the last input that counts. Silence is
   * measured from it.
   */
  lastInputAt: number;
  /** Whether the latest edit left a sentence unfinished. Only the range asks. */
  isMidSentence?: boolean;
  ending?: Ending;
}

export function createRun(rules: Rules): Run {
  return { rules, phase: "idle", startedAt: 0, lastInputAt: 0 };
}

export function arm(run: Run): Run {
  return run.phase === "idle" ? { ...run, phase: "armed" } : run;
}

/** Starts the clock, even if the weapon's sound has not loaded yet. */
export function start(run: Run, now: number): Run {
  if (hasStarted(run)) return run;
  return { ...run, phase: "live", startedAt: now, lastInputAt: now };
}

export function hasStarted({ phase }: Pick<Run, "phase">): boolean {
  return phase !== "idle" && phase !== "armed";
}

/** Whether the clock is running and writing is still taken. */
export function isOpen(run: Pick<Run, "phase" | "ending">): boolean {
  return (run.phase === "live" || run.phase === "completed") && !run.ending;
}

/** The last moment at which an input still keeps the run open. */
export function deadline(
  { rules, phase, startedAt, lastInputAt, isMidSentence }: Run,
): number {
  if (rules.mode === "practice") return lastInputAt + rules.silenceMs;
  if (rules.targetWords && phase !== "completed") return Infinity;
  const quietSince = Math.max(lastInputAt, startedAt + rules.targetMs);
  return quietSince + (isMidSentence ? MID_SENTENCE_SEAL_MS : rules.silenceMs);
}

/** Applies what time alone has done by `now`. Call it before every input. */
export function advance(run: Run, now: number, hasWords = true): Run {
  if (!isOpen(run)) return run;
  const isRangeOver = run.rules.mode === "range" && run.phase === "live" &&
    isTimeUp(run, now);
  if (isRangeOver && !hasWords) return end(run, "empty");
  const next: Run = isRangeOver ? { ...run, phase: "completed" } : run;
  return now > deadline(next) ? end(next, "silence") : next;
}

/**
 * Notes new text. For a person that is a letter, a digit or a composition
 * update, and for an agent a chunk.
 */
export function write(run: Run, now: number): Run {
  const next = advance(start(run, now), now);
  if (!isOpen(next)) return next;
  const phase = isTimeUp(next, now) ? "completed" : "live";
  // The phase and the time of the last input never go back, though two servers'
  // clocks may disagree.
  return {
    ...next,
    phase: next.phase === "completed" ? next.phase : phase,
    lastInputAt: Math.max(next.lastInputAt, now),
  };
}

/** Completes a run whose goal in words is met. No later count undoes that. */
export function count(run: Run, words: number): Run {
  const isMet = words >= (run.rules.targetWords ?? Infinity);
  return isMet && isOpen(run) ? { ...run, phase: "completed" } : run;
}

/**
 * Notes an edit that is not new text. It keeps a range run open, but counts as
 * silence in the practice.
 */
export function touch(run: Run, now: number): Run {
  return run.rules.mode === "range" && isOpen(run) ? write(run, now) : run;
}

/** Ends an open run now: sealed if it reached its target, else abandoned. */
export function stop(run: Run): Run {
  return isOpen(run) ? end(run, "stopped") : run;
}

export function remainingMs(run: Run, now: number): number {
  if (!hasStarted(run)) return run.rules.targetMs;
  return Math.max(0, run.startedAt + run.rules.targetMs - now);
}

/** How long a completed run lasted. Its closing silence does not count. */
export function durationMs(run: Run): number {
  return Math.max(run.rules.targetMs, run.lastInputAt - run.startedAt);
}

function isTimeUp(run: Run, now: number): boolean {
  return !run.rules.targetWords && remainingMs(run, now) === 0;
}

function end(run: Run, ending: Ending): Run {
  const phase = run.phase === "completed" ? "completed" : "abandoned";
  return { ...run, phase, ending };
}
