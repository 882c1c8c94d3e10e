/**
 * An agent's run, and what a chunk or a silence does to it. The clock is
 * `lib/run/run.ts`; this adds the protocol's events and limits. All pure.
 *
 * @module
 */
import { MAX_TEXT_BYTES } from "@/lib/record/record.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { MAX_PRACTICE_SECONDS } from "@/lib/run/rules.ts";
import * as range from "@/lib/run/run.ts";
import { type Hint, reviewChunk } from "./hints.ts";

export const MAX_CHUNK_WORDS = 50;
const MAX_CHUNK_BYTES = 4096;
export const MAX_RUN_MS = MAX_PRACTICE_SECONDS * 1000;
export const MAX_RUN_EVENTS = 5000;
/** What the protocol tells a client to expect, however soon we are done. */
export const ESTIMATED_WAIT_SECONDS = 45;

export const EVENT_TYPES = [
  "session_started",
  "chunk_accepted",
  "chunk_rejected",
  "session_timed_out",
  "session_completed_anky",
  "session_completed_non_anky",
] as const;

export interface SessionEvent {
  type: typeof EVENT_TYPES[number];
  id: number;
  at: number;
  elapsedMs: number;
  words: number;
  detail: Record<string, unknown>;
  chunk?: { index: number; text: string; words: number };
}

/** Rewritten with every chunk, so it holds totals and no text. */
export interface Session {
  id: string;
  agentId: string;
  run: range.Run;
  timeZone: string;
  isRelaxed: boolean;
  words: number;
  chunks: number;
  events: number;
  /** Of all the text in its events, with a space after each chunk. */
  bytes: number;
  prints: string;
  last: Pick<SessionEvent, "type" | "id" | "at" | "elapsedMs">;
  /** Set in the same step that closes a run which reached its target. */
  ankyId?: string;
  /** Its events are folded into the `timeline` attachment. */
  isSealed?: true;
  /** A run that fell short keeps its timeline, but in the end not its text. */
  isTextErased?: true;
  anky?: Anky;
}

export type ModelTask = "reading" | "image";

/** What sealing makes of a completed run, beside its record. */
export interface Anky {
  title: string;
  markdown: string;
  /** Who wrote the title and the Markdown, unless they were computed. */
  model?: string;
  /** Describes the `image` attachment. */
  image?: { model: string; prompt: string; type: string };
  /** What models have yet to add, in order. */
  awaits: ModelTask[];
  /** For later runs to compare themselves with. */
  phrases: string[];
  returning: { phrase: string; runs: number }[];
}

/** A session after a step, and the events that the step added. */
export interface Change {
  session: Session;
  events: SessionEvent[];
}

/** Hands out what a step cannot work out: ids. */
export interface Ids {
  /** An event id above `previous`. */
  event(previous: number): number;
  anky(): string;
}

interface Chunk {
  text: string;
  /** Which accepted chunk the sender means this to be, counting from 1. */
  seq?: number;
}

export type Verdict =
  | { kind: "accepted"; hints: Hint[] }
  | { kind: "empty_chunk" | "chunk_too_large" | "duplicate" | "ahead" }
  | { kind: "late"; closedBy?: CloseReason };

/** The protocol names the silence after its usual length. */
export type CloseReason =
  | "8s_silence"
  | "time_limit"
  | "size_limit"
  | "event_limit";

const WORD = /\P{White_Space}+/gu;
const encoder = new TextEncoder();
const chunkBuffer = new Uint8Array(MAX_CHUNK_BYTES);

export function seconds(ms: number): number {
  return ms / 1000;
}

export function hasReachedTarget({ run }: Session): boolean {
  return run.phase === "completed";
}

export function openSession(
  fields: Pick<Session, "id" | "agentId" | "timeZone" | "isRelaxed">,
  { rules, prompt }: { rules: Rules; prompt: string | null },
  now: number,
  ids: Ids,
): Change {
  const session: Session = {
    ...fields,
    run: range.start(range.createRun(rules), now),
    words: 0,
    chunks: 0,
    events: 0,
    bytes: 0,
    prints: "",
    last: { type: "session_started", id: 0, at: now, elapsedMs: 0 },
  };
  return withEvent({ session, events: [] }, ids, {
    ...session.last,
    detail: {
      prompt,
      timeout_seconds: seconds(rules.silenceMs),
      target_seconds: seconds(rules.targetMs),
      max_words_per_chunk: MAX_CHUNK_WORDS,
    },
  });
}

/** Closes a run whose silence had outlasted its timeout by `now`. */
export function closeIfSilent(session: Session, now: number, ids: Ids): Change {
  const isOverdue = range.isOpen(session.run) &&
    !range.isOpen(range.advance(session.run, now));
  return isOverdue
    ? close(session, "8s_silence", now, ids)
    : { session, events: [] };
}

/** Judges a chunk that arrived at `now`. */
export function takeChunk(
  session: Session,
  { text, seq = session.chunks + 1 }: Chunk,
  now: number,
  ids: Ids,
): Change & { verdict: Verdict } {
  const silenced = closeIfSilent(session, now, ids);
  if (seq <= session.chunks) {
    return { ...silenced, verdict: { kind: "duplicate" } };
  }
  if (!range.isOpen(silenced.session.run)) {
    const closedBy = silenced.events.length > 0 ? "8s_silence" : undefined;
    return { ...silenced, verdict: { kind: "late", closedBy } };
  }
  if (seq > session.chunks + 1) {
    return { ...silenced, verdict: { kind: "ahead" } };
  }

  const { read, written } = encoder.encodeInto(text, chunkBuffer);
  const closedBy = limitMet(session, written, now);
  if (closedBy) {
    const closed = close(session, closedBy, now, ids);
    return { ...closed, verdict: { kind: "late", closedBy } };
  }

  const words = text.match(WORD)?.length ?? 0;
  const chunk = { index: seq, text: text.slice(0, read), words };
  const logged = { ...session, bytes: session.bytes + written + 1 };
  const isTooLarge = words > MAX_CHUNK_WORDS || read < text.length;
  return words > 0 && !isTooLarge
    ? accept(logged, chunk, now, ids)
    : reject(logged, chunk, now, ids);
}

function limitMet(
  session: Session,
  addedBytes: number,
  now: number,
): CloseReason | undefined {
  if (now - session.run.startedAt > MAX_RUN_MS) return "time_limit";
  if (session.bytes + addedBytes > MAX_TEXT_BYTES) return "size_limit";
  // The two closing events have to fit as well.
  if (session.events + 2 >= MAX_RUN_EVENTS) return "event_limit";
}

function accept(
  before: Session,
  chunk: Required<SessionEvent>["chunk"],
  now: number,
  ids: Ids,
): Change & { verdict: Verdict } {
  const { hints, prints } = reviewChunk(chunk.text, before.prints);
  const session: Session = {
    ...before,
    run: range.write(before.run, now),
    words: before.words + chunk.words,
    chunks: chunk.index,
    prints,
  };
  const change = withEvent({ session, events: [] }, ids, {
    type: "chunk_accepted",
    ...momentOf(before, now),
    chunk,
    detail: {
      gap_seconds: gapSeconds(before, now),
      crossed_threshold: hasReachedTarget(session),
    },
  });
  return { ...change, verdict: { kind: "accepted", hints } };
}

function reject(
  session: Session,
  chunk: Required<SessionEvent>["chunk"],
  now: number,
  ids: Ids,
): Change & { verdict: Verdict } {
  const reason = chunk.words === 0 ? "empty_chunk" : "chunk_too_large";
  const change = withEvent({ session, events: [] }, ids, {
    type: "chunk_rejected",
    ...momentOf(session, now),
    chunk,
    detail: {
      reason,
      gap_seconds: gapSeconds(session, now),
      ...(reason === "chunk_too_large" &&
        { attempted_words: chunk.words, max_words_per_chunk: MAX_CHUNK_WORDS }),
    },
  });
  return { ...change, verdict: { kind: reason } };
}

function close(
  before: Session,
  reason: CloseReason,
  now: number,
  ids: Ids,
): Change {
  const isAnky = hasReachedTarget(before);
  const run = reason === "8s_silence"
    ? range.advance(before.run, now)
    : range.stop(before.run);
  const ankyId = isAnky ? ids.anky() : undefined;
  const session = { ...before, run, ankyId, prints: "" };
  // The closing silence does not count, so the run's clock stands still.
  const moment = { ...momentOf(before, now), elapsedMs: before.last.elapsedMs };
  const timedOut = withEvent({ session, events: [] }, ids, {
    type: "session_timed_out",
    ...moment,
    detail: {
      reason,
      gap_seconds: gapSeconds(before, now),
      timeout_seconds: seconds(run.rules.silenceMs),
      crossed_threshold: isAnky,
    },
  });
  return withEvent(timedOut, ids, {
    type: isAnky ? "session_completed_anky" : "session_completed_non_anky",
    ...moment,
    detail: {
      crossed_threshold: isAnky,
      ...(isAnky
        ? { anky_id: ankyId, estimated_wait_seconds: ESTIMATED_WAIT_SECONDS }
        : { feedback_requested: true }),
    },
  });
}

/** A timeline never runs backwards, even when two servers' clocks disagree. */
function momentOf(
  { run, last }: Session,
  now: number,
): { at: number; elapsedMs: number } {
  const at = Math.max(now, last.at);
  return { at, elapsedMs: at - run.startedAt };
}

function gapSeconds({ run }: Session, now: number): number {
  return seconds(Math.max(0, now - run.lastInputAt));
}

function withEvent(
  { session, events }: Change,
  ids: Ids,
  fields: Omit<SessionEvent, "id" | "words">,
): Change {
  const { type, at, elapsedMs } = fields;
  const id = ids.event(session.last.id);
  const last = { type, id, at, elapsedMs };
  return {
    session: { ...session, events: session.events + 1, last },
    events: [...events, { ...fields, id, words: session.words }],
  };
}
