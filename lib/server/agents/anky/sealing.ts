/**
 * What becomes of a closed session. Its events are folded into a timeline, and
 * if it reached its target, into a record with a computed reflection. Only then
 * are the events deleted. Every step can be repeated or raced.
 *
 * @module
 */
import { localDay } from "@/lib/record/days.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import { addSample, createRhythm, type Sample } from "@/lib/record/rhythm.ts";
import { durationMs } from "@/lib/run/run.ts";
import {
  reflect,
  reflectionMarkdown,
  returningPhrases,
} from "@/lib/reflection/mod.ts";
import { ApiError, notFound } from "@/lib/server/errors.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { createRecord } from "@/lib/server/records/create.ts";
import type { Services } from "@/lib/server/services.ts";
import {
  type Anky,
  type ModelTask,
  seconds,
  type Session,
  type SessionEvent,
} from "@/lib/server/agents/run/run.ts";
import {
  findSession,
  listSessions,
  ownerOf,
  positionOf,
  replaceSession,
} from "@/lib/server/agents/run/stored_runs.ts";
import {
  eventKey,
  packTimeline,
  readTimeline,
  withoutText,
} from "@/lib/server/agents/run/timeline.ts";

/** A usual run's events go in the sealing commit, whose keys may fill 80 KB. */
const EVENTS_DELETED_AT_ONCE = 500;
/** About two weeks of the practice are compared with today. */
const EARLIER_RUNS = 14;

/** The `seal` job. */
export async function finishSealing(
  services: Services,
  sessionId: string,
): Promise<void> {
  const entry = await findSession(services, sessionId);
  if (!entry) return;
  const isDone = entry.value.isSealed || await seal(services, entry);
  if (!isDone) return finishSealing(services, sessionId);
  await services.kv.deleteAll(eventKey(entry.value));
}

/** Returns false if the session changed meanwhile. */
export async function seal(
  services: Services,
  entry: Entry<Session>,
): Promise<boolean> {
  const session = entry.value;
  const events = await readTimeline(services, entry);
  let anky: Anky | undefined;
  if (session.ankyId) {
    const record = recordOf(session, events);
    if (!await storeRecord(services, session, record)) return false;
    anky = await ankyOf(services, session, record);
  }
  return replaceSession(services, entry, { ...session, isSealed: true, anky }, {
    contents: { timeline: packTimeline(session, events) },
    alongside(op) {
      const count = Math.min(session.events, EVENTS_DELETED_AT_ONCE);
      for (let n = 1; n <= count; n++) op.delete(eventKey(session, n));
    },
  });
}

/** The record has its session's id, so a run can never make two. */
function recordOf(session: Session, events: SessionEvent[]): WritingRecord {
  const { id, run, timeZone, words } = session;
  const chunks: string[] = [];
  const samples: Sample[] = [];
  let length = -1;
  for (const { type, chunk, elapsedMs } of events) {
    if (type !== "chunk_accepted") continue;
    chunks.push(chunk!.text);
    addSample(samples, [elapsedMs, length += chunk!.text.length + 1]);
  }
  return {
    id,
    text: chunks.join(" "),
    word_count: words,
    shots_fired: 0,
    duration_seconds: seconds(durationMs(run)),
    target_seconds: seconds(run.rules.targetMs),
    silence_seconds: seconds(run.rules.silenceMs),
    weapon_name: "",
    mode: "practice",
    started_at: run.startedAt,
    created_at: run.lastInputAt,
    time_zone: timeZone,
    day: localDay(run.startedAt, timeZone),
    rhythm: createRhythm(samples, []),
  };
}

/** Returns false if the agent has erased itself meanwhile. */
async function storeRecord(
  db: Database,
  session: Session,
  record: WritingRecord,
): Promise<boolean> {
  try {
    await createRecord(db, ownerOf(session), record, async (op) => {
      const current = await findSession(db, session.id);
      if (!current) throw notFound();
      op.check(current);
    });
    return true;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return false;
    throw error;
  }
}

async function ankyOf(
  services: Services,
  session: Session,
  record: WritingRecord,
): Promise<Anky> {
  const earlier = (await listSessions(services, ownerOf(session), {
    limit: EARLIER_RUNS,
    before: positionOf(session),
  })).flatMap(({ value: { anky } }) => anky ? [anky.phrases] : []);
  const reflection = reflect(record, { isPublic: true });
  const awaits: ModelTask[] = [];
  if (services.settings.reflectionModel) awaits.push("reading");
  if (services.settings.imageModel) awaits.push("image");
  return {
    title: reflection.title,
    markdown: reflectionMarkdown(reflection),
    awaits,
    phrases: reflection.keyPhrases,
    returning: earlier.length > 0 ? returningPhrases(record.text, earlier) : [],
  };
}

/** The `erase_text` job. */
export async function eraseText(
  db: Database,
  sessionId: string,
): Promise<void> {
  const entry = await findSession(db, sessionId);
  if (!entry || entry.value.isTextErased) return;
  const events = withoutText(await readTimeline(db, entry));
  const timeline = packTimeline(entry.value, events);
  const erased: Session = { ...entry.value, isTextErased: true };
  if (await replaceSession(db, entry, erased, { contents: { timeline } })) {
    return;
  }
  return eraseText(db, sessionId);
}
