/**
 * What becomes of a closed run. Its events are folded into a timeline, and if
 * it reached its target, into a record with a computed reflection. Only then
 * are the events deleted. Every step can be repeated or raced.
 *
 * @module
 */
import type { WritingRecord } from "@/lib/record/record.ts";
import { addSample, createRhythm, type Sample } from "@/lib/record/rhythm.ts";
import { MINUTE_MS } from "@/lib/record/time.ts";
import { countWords } from "@/lib/record/words.ts";
import { addJob } from "@/lib/server/agents/queue.ts";
import {
  dayOf,
  lastChunkAt,
  rulesOf,
  startedAt,
  writtenMs,
} from "@/lib/server/agents/run/clock.ts";
import {
  type AgentRun,
  type Anky,
  type RunEvent,
  seconds,
} from "@/lib/server/agents/run/run.ts";
import {
  authorOf,
  findRun,
  replaceRun,
} from "@/lib/server/agents/run/stored_runs.ts";
import {
  acceptedText,
  eventKey,
  packTimeline,
  readTimeline,
  withoutText,
} from "@/lib/server/agents/run/timeline.ts";
import { ApiError, notFound } from "@/lib/server/errors.ts";
import { createRecord } from "@/lib/server/records/create.ts";
import type { AgentServices } from "@/lib/server/agents/jobs/workers.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import { reflectOnRun } from "./reflecting.ts";

/** A usual run's events go in the sealing commit, whose keys may fill 80 KB. */
const EVENTS_DELETED_AT_ONCE = 500;
/** In a rush the reflections come first, and the deleting waits this long. */
const RUSH_MS = MINUTE_MS;

/** The `seal` job. */
export async function finishSealing(
  services: AgentServices,
  runId: string,
): Promise<void> {
  const entry = await findRun(services, runId);
  if (!entry) return;
  const isDone = entry.value.isSealed || await seal(services, entry);
  if (!isDone) return finishSealing(services, runId);
  if (entry.value.events <= EVENTS_DELETED_AT_ONCE) return;
  await services.kv.deleteAll(eventKey(entry.value));
}

/** Returns false if the run changed meanwhile. */
export async function seal(
  services: AgentServices,
  entry: Entry<AgentRun>,
): Promise<boolean> {
  const run = entry.value;
  const events = await readTimeline(services, entry);
  let anky: Anky | undefined;
  if (run.ankyId) {
    const record = recordOf(run, events);
    if (!await storeRecord(services, run, record)) return false;
    const prompt = events[0]?.detail.prompt as string | null;
    anky = await reflectOnRun(services, run, record, prompt);
  }
  return replaceRun(services, entry, { ...run, isSealed: true, anky }, {
    contents: { timeline: packTimeline(run, events) },
    alongside(op) {
      const isRush = anky && services.workers.pools.storage.isBusy;
      if (!isRush) return deleteFirstEvents(op, run);
      const dueAt = services.now() + RUSH_MS;
      addJob(op, { kind: "clear_events", subject: run.id, dueAt });
    },
  });
}

function deleteFirstEvents(op: Atomic, run: AgentRun): void {
  const count = Math.min(run.events, EVENTS_DELETED_AT_ONCE);
  for (let n = 1; n <= count; n++) op.delete(eventKey(run, n));
}

/** The `clear_events` job. */
export async function clearEvents(db: Database, runId: string): Promise<void> {
  const entry = await findRun(db, runId);
  if (!entry) return;
  const op = db.kv.atomic();
  deleteFirstEvents(op, entry.value);
  await op.commit();
}

/** The record has its run's id, so a run can never make two. */
function recordOf(run: AgentRun, events: RunEvent[]): WritingRecord {
  const samples: Sample[] = [];
  let length = -1;
  for (const { type, chunk, elapsedMs } of events) {
    if (type !== "chunk_accepted") continue;
    addSample(samples, [elapsedMs, length += chunk!.text.length + 1]);
  }
  const text = acceptedText(events);
  const { targetMs, silenceMs } = rulesOf(run);
  return {
    id: run.id,
    text,
    word_count: countWords(text),
    shots_fired: 0,
    duration_seconds: seconds(Math.max(targetMs, writtenMs(run))),
    target_seconds: seconds(targetMs),
    silence_seconds: seconds(silenceMs),
    weapon_name: "",
    mode: "practice",
    started_at: startedAt(run),
    created_at: lastChunkAt(run),
    time_zone: run.timeZone,
    day: dayOf(run),
    rhythm: createRhythm(samples, []),
  };
}

/** Returns false if the agent has erased itself meanwhile. */
async function storeRecord(
  db: Database,
  run: AgentRun,
  record: WritingRecord,
): Promise<boolean> {
  try {
    await createRecord(db, authorOf(run), record, async (op) => {
      const current = await findRun(db, run.id);
      if (!current) throw notFound();
      op.check(current);
    });
    return true;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return false;
    throw error;
  }
}

/** The `erase_text` job. */
export async function eraseText(db: Database, runId: string): Promise<void> {
  const entry = await findRun(db, runId);
  if (!entry || entry.value.isTextErased) return;
  const events = withoutText(await readTimeline(db, entry));
  const timeline = packTimeline(entry.value, events);
  const erased: AgentRun = { ...entry.value, isTextErased: true };
  if (await replaceRun(db, entry, erased, { contents: { timeline } })) return;
  return eraseText(db, runId);
}
