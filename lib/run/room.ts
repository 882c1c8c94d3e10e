/** A room as the server shows it and the browser reads it. Times are ms since the epoch. */
import { RANGE_SECONDS } from "./rules.ts";

export const MAX_SEATS = 200;
export const MAX_SEAT_NAME_LENGTH = 32;
/** A writer reports at least this often. After three missed reports they are `away`. */
export const HEARTBEAT_MS = 10_000;

export const SEAT_STATES = [
  "waiting",
  "writing",
  "away",
  "finished",
  "stopped",
] as const;
export type SeatState = typeof SEAT_STATES[number];

export interface Counts {
  words: number;
  shots: number;
}

export interface Seat extends Counts {
  id: string;
  name: string;
  state: SeatState;
  is_agent: boolean;
  /** Of all rounds, this one included. */
  total_words: number;
}

/** What the host chooses. One of the two goals is null. */
export interface Round {
  /** Counted from 1. */
  round: number;
  starts_at: number;
  target_seconds: number | null;
  target_words: number | null;
  prompt: string | null;
  /** Everyone writes with the Pencil. */
  has_pencil: boolean;
}

export const PHASES = ["waiting", "writing", "over"] as const;
export type Phase = typeof PHASES[number];

export interface Room extends Round {
  id: string;
  /** The server's time. */
  now: number;
  ends_at: number;
  phase: Phase;
  /** In joining order. */
  seats: Seat[];
}

/** A round with a goal in words stays open for as long as the longest timed one. */
export function endOf({ starts_at, target_seconds }: Round): number {
  return starts_at + (target_seconds ?? RANGE_SECONDS.max) * 1000;
}

export function phaseOf(round: Round, now: number): Phase {
  if (now < round.starts_at) return "waiting";
  return now < endOf(round) ? "writing" : "over";
}
