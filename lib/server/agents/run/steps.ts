/**
 * What a start, a chunk, an outage or a silence does to a run, and the
 * protocol's events for each.
 *
 * @module
 */
import { MAX_TEXT_BYTES } from "@/lib/record/record.ts";
import type { Rules } from "@/lib/run/rules.ts";
import { createRun, start } from "@/lib/run/run.ts";
import {
  deadline,
  elapsedMs,
  ended,
  hasReachedTarget,
  isOpen,
  lastChunkAt,
  type Outage,
  rulesOf,
  SWEEP_LAG_MS,
  withoutOutages,
  written,
} from "./clock.ts";
import { type Hint, reviewChunk } from "./hints.ts";
import {
  type AgentRun,
  type Change,
  ESTIMATED_WAIT_SECONDS,
  MAX_CHUNK_BYTES,
  MAX_CHUNK_WORDS,
  MAX_RUN_EVENTS,
  MAX_RUN_MS,
  type RunEvent,
  seconds,
} from "./run.ts";

interface SentChunk {
  text: string;
  /** Which accepted chunk the sender means this to be, counting from 1. */
  seq?: number;
}

type Chunk = Required<RunEvent>["chunk"];

export type Verdict =
  | { kind: "accepted"; hints: Hint[] }
  | { kind: "empty_chunk" | "chunk_too_large" | "duplicate" | "ahead" }
  | { kind: "late"; closedBy?: CloseReason };

type Judged = Change & { verdict: Verdict };

/** The protocol says `8s_silence` whatever the run's timeout is. */
export type CloseReason =
  | "8s_silence"
  | "time_limit"
  | "size_limit"
  | "event_limit"
  | "storage_limit";

const WORD = /\P{White_Space}+/gu;
const encoder = new TextEncoder();
const chunkBuffer = new Uint8Array(MAX_CHUNK_BYTES);

export function unchanged(run: AgentRun): Change {
  return { run, events: [] };
}

export function openRun(
  fields: Pick<AgentRun, "id" | "agentId" | "timeZone" | "isRelaxed" | "seat">,
  { rules, prompt }: { rules: Rules; prompt: string | null },
  now: number,
): Change {
  const run = withNewCheck({
    ...fields,
    run: start(createRun(rules), now),
    words: 0,
    chunks: 0,
    events: 0,
    pages: { count: 0, bytes: 0 },
    bytes: 0,
    prints: "",
    last: { type: "session_started", id: 0, at: now, elapsedMs: 0 },
  });
  return withEvent(unchanged(run), "session_started", now, {
    prompt,
    timeout_seconds: seconds(rules.silenceMs),
    target_seconds: seconds(rules.targetMs),
    max_words_per_chunk: MAX_CHUNK_WORDS,
  });
}

/** Schedules the run's `close` job for when its current silence would have ended it. */
export function withNewCheck(run: AgentRun): AgentRun {
  return { ...run, checkAt: deadline(run) + SWEEP_LAG_MS };
}

/** Gives an open run back the time that outages took. Do this before any step. */
export function resume(before: AgentRun, outages: Outage[]): Change {
  const run = withoutOutages(before, outages);
  if (run === before || isOutOfEvents(run)) return unchanged(run);
  return withEvent(unchanged(run), "server_paused", run.excusedUntil!, {
    paused_seconds: seconds(run.pausedMs! - (before.pausedMs ?? 0)),
    timeout_seconds: seconds(rulesOf(run).silenceMs),
  });
}

/** Closes a run whose silence had outlasted its timeout by `lagMs` at `now`. */
export function closeIfSilent(run: AgentRun, now: number, lagMs = 1): Change {
  return isOpen(run) && now >= deadline(run) + lagMs
    ? close(run, "8s_silence", now)
    : unchanged(run);
}

/** Judges a chunk. One that waited through an outage counts as sent at its end. */
export function takeChunk(
  run: AgentRun,
  { text, seq = run.chunks + 1 }: SentChunk,
  arrivedAt: number,
  isStorageFull = false,
): Judged {
  const now = Math.max(arrivedAt, run.excusedUntil ?? 0);
  const silenced = closeIfSilent(run, now);
  if (seq <= run.chunks) return judged(silenced, { kind: "duplicate" });
  if (!isOpen(silenced.run)) {
    const closedBy = isOpen(run) ? "8s_silence" : undefined;
    return judged(silenced, { kind: "late", closedBy });
  }
  if (seq > run.chunks + 1) return judged(silenced, { kind: "ahead" });

  const { read, written: bytes } = encoder.encodeInto(text, chunkBuffer);
  const closedBy = isStorageFull ? "storage_limit" : limitMet(run, bytes, now);
  if (closedBy) {
    return judged(close(run, closedBy, now), { kind: "late", closedBy });
  }

  const words = text.match(WORD)?.length ?? 0;
  const chunk = { index: seq, text: text.slice(0, read), words };
  const logged = { ...run, bytes: run.bytes + bytes + 1 };
  const isTooLarge = words > MAX_CHUNK_WORDS || read < text.length;
  return words > 0 && !isTooLarge
    ? accept(logged, chunk, now)
    : reject(logged, chunk, now);
}

function judged({ run, events }: Change, verdict: Verdict): Judged {
  return { run, events, verdict };
}

function limitMet(
  run: AgentRun,
  addedBytes: number,
  now: number,
): CloseReason | undefined {
  if (elapsedMs(run, now) > MAX_RUN_MS) return "time_limit";
  if (run.bytes + addedBytes > MAX_TEXT_BYTES) return "size_limit";
  if (isOutOfEvents(run)) return "event_limit";
}

/** The two closing events have to fit as well. */
function isOutOfEvents({ events }: AgentRun): boolean {
  return events + 2 >= MAX_RUN_EVENTS;
}

function accept(before: AgentRun, chunk: Chunk, now: number): Judged {
  const { hints, prints } = reviewChunk(chunk.text, before.prints);
  let run: AgentRun = {
    ...before,
    run: written(before, now),
    pausedSinceChunkMs: undefined,
    words: before.words + chunk.words,
    chunks: chunk.index,
    prints,
  };
  // If the `close` job is nearly due, moving it now saves it a read and a commit.
  if ((run.checkAt ?? 0) - now < rulesOf(run).silenceMs / 2) {
    run = withNewCheck(run);
  }
  const change = withEvent(unchanged(run), "chunk_accepted", now, {
    gap_seconds: gapSeconds(before, now),
    crossed_threshold: hasReachedTarget(run),
  }, chunk);
  return judged(change, { kind: "accepted", hints });
}

function reject(run: AgentRun, chunk: Chunk, now: number): Judged {
  const reason = chunk.words === 0 ? "empty_chunk" : "chunk_too_large";
  const change = withEvent(unchanged(run), "chunk_rejected", now, {
    reason,
    gap_seconds: gapSeconds(run, now),
    ...(reason === "chunk_too_large" &&
      { attempted_words: chunk.words, max_words_per_chunk: MAX_CHUNK_WORDS }),
  }, chunk);
  return judged(change, { kind: reason });
}

function close(before: AgentRun, reason: CloseReason, now: number): Change {
  const isAnky = hasReachedTarget(before);
  const run: AgentRun = {
    ...before,
    run: ended(before, reason === "8s_silence" ? "silence" : "stopped"),
    ankyId: isAnky ? crypto.randomUUID() : undefined,
    checkAt: undefined,
    prints: "",
  };
  const timedOut = withEvent(unchanged(run), "session_timed_out", now, {
    reason,
    gap_seconds: gapSeconds(before, now),
    timeout_seconds: seconds(rulesOf(run).silenceMs),
    crossed_threshold: isAnky,
  });
  return isAnky
    ? withEvent(timedOut, "session_completed_anky", now, {
      crossed_threshold: true,
      anky_id: run.ankyId,
      estimated_wait_seconds: ESTIMATED_WAIT_SECONDS,
    })
    : withEvent(timedOut, "session_completed_non_anky", now, {
      crossed_threshold: false,
      feedback_requested: true,
    });
}

function gapSeconds(run: AgentRun, now: number): number {
  const gapMs = now - lastChunkAt(run) - (run.pausedSinceChunkMs ?? 0);
  return seconds(Math.max(0, gapMs));
}

/** Event ids follow the clock, so they rise server-wide with no shared counter. */
let lastEventId = 0;

function withEvent(
  { run, events }: Change,
  type: RunEvent["type"],
  now: number,
  detail: RunEvent["detail"],
  chunk?: Chunk,
): Change {
  const id = lastEventId = Math.max(
    now * 1000,
    lastEventId + 1,
    run.last.id + 1,
  );
  // A timeline never runs backwards, even when two servers' clocks disagree.
  const at = Math.max(now, run.last.at);
  // Only a chunk moves the elapsed time: a closing silence does not count.
  const elapsed = Math.max(chunk ? elapsedMs(run, at) : 0, run.last.elapsedMs);
  return {
    run: {
      ...run,
      events: run.events + 1,
      last: { type, id, at, elapsedMs: elapsed },
    },
    events: [
      ...events,
      { type, id, at, elapsedMs: elapsed, words: run.words, detail, chunk },
    ],
  };
}
