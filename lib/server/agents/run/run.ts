/** An agent's run as it is stored, and its limits. */
import type { Trace } from "@/lib/reflection/mod.ts";
import type { Round } from "@/lib/run/room.ts";
import { MAX_PRACTICE_SECONDS } from "@/lib/run/rules.ts";
import type { Run } from "@/lib/run/run.ts";

export const MAX_CHUNK_WORDS = 50;
export const MAX_CHUNK_BYTES = 4096;
export const MAX_RUN_MS = MAX_PRACTICE_SECONDS * 1000;
export const MAX_RUN_EVENTS = 5000;
/**
 * The protocol requires an estimate of the wait for a reflection. The real wait
 * is far shorter.
 */
export const ESTIMATED_WAIT_SECONDS = 45;

export const EVENT_TYPES = [
  "session_started",
  "chunk_accepted",
  "chunk_rejected",
  "server_paused",
  "session_timed_out",
  "session_completed_anky",
  "session_completed_non_anky",
] as const;

export interface RunEvent {
  type: typeof EVENT_TYPES[number];
  id: number;
  at: number;
  elapsedMs: number;
  words: number;
  detail: Record<string, unknown>;
  chunk?: { index: number; text: string; words: number };
}

/** Rewritten with every chunk. Its events are stored as `timeline.ts` describes. */
export interface AgentRun {
  id: string;
  agentId: string;
  /** Its rules, phase and times. Read them through `clock.ts`. */
  run: Run;
  /** All the time that outages have taken from it. */
  pausedMs?: number;
  /** The part of that which came after its last chunk. */
  pausedSinceChunkMs?: number;
  /** The server was down or slow until this time, so silence counts only from here. */
  excusedUntil?: number;
  /** When its `close` job is due. */
  checkAt?: number;
  timeZone: string;
  isRelaxed: boolean;
  /** Counted between whitespace, as the protocol does. */
  words: number;
  chunks: number;
  events: number;
  /** How many full pages of events it has, and their size. Absent once it is sealed. */
  pages?: { count: number; bytes: number };
  /** The size of the text in its events, with a space after each chunk. */
  bytes: number;
  /** Fingerprints of the last chunks, by which `hints.ts` notices a repeat. */
  prints: string;
  last: Pick<RunEvent, "type" | "id" | "at" | "elapsedMs">;
  /** Set in the same step that closes a run which reached its target. */
  ankyId?: string;
  /** It is closed, and its events are packed into the `timeline` attachment. */
  isSealed?: true;
  /** It fell short of its target a week ago, so its events have lost their text. */
  isTextErased?: true;
  anky?: Anky;
  seat?: AgentSeat;
}

/** A run's place in a room, and the words that it counts there. */
export interface AgentSeat {
  roomId: string;
  id: string;
  round: Round;
  words: number;
}

export type ModelTask = "reading" | "image";

/** What sealing makes of a completed run. A model's reading goes on its record. */
export interface Anky {
  /** The computed reflection, which anyone may read. Both are empty if the text calls for care. */
  title: string;
  markdown: string;
  /** What it says of the prompt and of other runs, for the agent alone. */
  privateMarkdown?: string;
  returning: { phrase: string; runs: number }[];
  repeats?: { anky_id: string; share: number };
  /** Lets later runs be compared with this one without reading its text. */
  trace: Trace;
  /** Describes the `image` attachment. */
  image?: { model: string; prompt: string; type: string };
  /** What models have yet to add, in order. */
  awaits: ModelTask[];
}

/** A run after a step, and the events that the step added. */
export interface Change {
  run: AgentRun;
  events: RunEvent[];
}

export function seconds(ms: number): number {
  return ms / 1000;
}
