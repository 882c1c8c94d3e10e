/**
 * The clock of an agent's run. It is a person's clock (`lib/run/run.ts`), which
 * stops while the server is down or slow. Every function here is pure.
 *
 * @module
 */
import { localDay } from "@/lib/record/days.ts";
import { MINUTE_MS } from "@/lib/record/time.ts";
import * as clock from "@/lib/run/run.ts";
import type { AgentRun } from "./run.ts";

/** A time in which no instance could take a chunk. */
export interface Outage {
  from: number;
  to: number;
}

/** After this much downtime with no chunk, a run is lost after all. */
export const MAX_PAUSE_MS = 5 * MINUTE_MS;
/**
 * A longer gap between heartbeats is an outage. So an agent that sends its chunks
 * a second before its deadline loses no run to a stall of any length.
 */
export const MIN_OUTAGE_MS = 1000;
/** An agent is not blamed for the wait if a reply takes longer than this. */
const LATE_REPLY_MS = 1000;
/** A silent run is closed this late, in case another instance is storing a chunk. */
export const SWEEP_LAG_MS = 2000;

export function isOpen({ run }: AgentRun): boolean {
  return clock.isOpen(run);
}

export function hasReachedTarget({ run }: AgentRun): boolean {
  return run.phase === "completed";
}

export function rulesOf({ run }: AgentRun): clock.Run["rules"] {
  return run.rules;
}

export function startedAt({ run }: AgentRun): number {
  return run.startedAt;
}

/** The agent's own day when the run began. */
export function dayOf(run: AgentRun): string {
  return localDay(startedAt(run), run.timeZone);
}

/** When the last chunk was accepted, or the run began if none was. */
export function lastChunkAt({ run }: AgentRun): number {
  return run.lastInputAt;
}

function silentSince(run: AgentRun): number {
  return Math.max(lastChunkAt(run), run.excusedUntil ?? 0);
}

/** The last moment at which a chunk still keeps the run open. */
export function deadline(run: AgentRun): number {
  return silentSince(run) + rulesOf(run).silenceMs;
}

export function elapsedMs(run: AgentRun, now: number): number {
  return now - startedAt(run) - (run.pausedMs ?? 0);
}

/** How long the agent wrote. The closing silence does not count. */
export function writtenMs(run: AgentRun): number {
  return elapsedMs(run, lastChunkAt(run)) + (run.pausedSinceChunkMs ?? 0);
}

/** The clock after a chunk that came in time. */
export function written(run: AgentRun, now: number): clock.Run {
  const excused = {
    ...run.run,
    startedAt: startedAt(run) + (run.pausedMs ?? 0),
    lastInputAt: silentSince(run),
  };
  return { ...clock.write(excused, now), startedAt: startedAt(run) };
}

export function ended(run: AgentRun, ending: clock.Ending): clock.Run {
  return { ...clock.stop(run.run), ending };
}

/** Pauses the run for the outages, oldest first, that fell in its current silence. */
export function withoutOutages(run: AgentRun, outages: Outage[]): AgentRun {
  for (const { from, to } of outages) {
    const ms = to - Math.max(from, silentSince(run));
    // No heartbeat is written while no run is live, so the gap before a run's
    // start is an outage only if it lasted well into the run.
    const shortest = from < startedAt(run) ? MIN_OUTAGE_MS : 0;
    if (ms <= shortest) continue;
    const pausedSinceChunkMs = (run.pausedSinceChunkMs ?? 0) + ms;
    if (from > deadline(run) || pausedSinceChunkMs > MAX_PAUSE_MS) break;
    const pausedMs = (run.pausedMs ?? 0) + ms;
    run = { ...run, pausedMs, pausedSinceChunkMs, excusedUntil: to };
  }
  return run;
}

/**
 * An agent waits for one reply before it sends the next chunk. If that reply
 * is late, the silence counts from `now`, when it goes out.
 */
export function withLateReply(run: AgentRun, now: number): AgentRun {
  const isLate = isOpen(run) && now - silentSince(run) > LATE_REPLY_MS;
  return isLate ? { ...run, excusedUntil: now } : run;
}
