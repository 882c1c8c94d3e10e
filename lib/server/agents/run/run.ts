/** An agent's run as it is stored, and its limits. */
import type { Trace } from "@/lib/reflection/mod.ts";
import { MAX_PRACTICE_SECONDS } from "@/lib/run/rules.ts";
import type { Run } from "@/lib/run/run.ts";

export const MAX_CHUNK_WORDS = 50;
export const MAX_CHUNK_BYTES = 4096;
export const MAX_RUN_MS = MAX_PRACTICE_SECONDS * 1000;
export const MAX_RUN_EVENTS = 5000;
/** What the protocol tells a client to expect, however soon we are done. */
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

/** Rewritten with every chunk, so it holds totals and no text. */
export interface AgentRun {
  id: string;
  agentId: string;
  /** Its rules, phase and times. Read them through `clock.ts`. */
  run: Run;
  /** All the time that outages have taken from it. */
  pausedMs?: number;
  /** The part of that which came after its last chunk. */
  pausedSinceChunkMs?: number;
  /** The server was away or late until then, so no silence counts before. */
  excusedUntil?: number;
  /** When its `close` job is due. */
  checkAt?: number;
  timeZone: string;
  isRelaxed: boolean;
  /** Counted between whitespace, as the protocol does. */
  words: number;
  chunks: number;
  events: number;
  /** Of all the text in its events, with a space after each chunk. */
  bytes: number;
  /** What `hints.ts` remembers of the last chunks. */
  prints: string;
  last: Pick<RunEvent, "type" | "id" | "at" | "elapsedMs">;
  /** Set in the same step that closes a run which reached its target. */
  ankyId?: string;
  /** Its events are folded into the `timeline` attachment. */
  isSealed?: true;
  /** A run that fell short keeps its timeline, but in the end not its text. */
  isTextErased?: true;
  anky?: Anky;
}

export type ModelTask = "reading" | "image";

/** What sealing makes of a completed run. A model's reading goes on its record. */
export interface Anky {
  /** The computed reflection, as anyone may read it. */
  title: string;
  markdown: string;
  /** What it says of the prompt and of other runs, for the agent alone. */
  privateMarkdown?: string;
  returning: { phrase: string; runs: number }[];
  repeats?: { anky_id: string; share: number };
  /** For later runs to be compared with. */
  trace?: Trace;
  /** Describes the `image` attachment. */
  image?: { model: string; prompt: string; type: string };
  /** What models have yet to add, in order. */
  awaits: ModelTask[];
  /** Only from 1.0.0, which wrote a model's reading over the computed one. */
  model?: string;
  /** Only from 1.0.0, in place of `trace`. */
  phrases?: string[];
}

/** A run after a step, and the events that the step added. */
export interface Change {
  run: AgentRun;
  events: RunEvent[];
}

export function seconds(ms: number): number {
  return ms / 1000;
}
