/**
 * A session's events: one value each while it is open, and one compressed
 * attachment once it is sealed.
 *
 * @module
 */
import { packText } from "@/lib/codec/mod.ts";
import { readCurrent } from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import { type Entry, listValues, setValue } from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Key } from "@/lib/server/store/store.ts";
import { readText } from "@/lib/server/records/heads.ts";
import { getRecord } from "@/lib/server/records/read.ts";
import type { Change, Ids, Session, SessionEvent } from "./run.ts";
import { findSession, ownerOf } from "./stored_runs.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

let lastEventId = 0;

/** Event ids follow the clock, so they rise server-wide with no shared counter. */
export function idsAt(now: number): Ids {
  return {
    event: (previous) =>
      lastEventId = Math.max(now * 1000, lastEventId + 1, previous + 1),
    anky: () => crypto.randomUUID(),
  };
}

/** The key of an event, counting from 1, or the prefix of them all. */
export function eventKey(session: Session, ...number: number[]): Key {
  return key("agent_events", ownerOf(session), session.id, ...number);
}

export function addEvents(
  op: Atomic,
  { session, events }: Change,
): void {
  events.forEach(({ chunk, ...event }, i) => {
    // As JSON, 4 KB of text could swell to 24 KB and overfill a group's commit.
    setValue(
      op,
      eventKey(session, session.events - events.length + i + 1),
      { ...event, chunk: chunk && { ...chunk, text: "" } },
      { attachments: chunk ? { text: encoder.encode(chunk.text) } : {} },
    );
  });
}

/** An anky's accepted chunks are in its record, so it keeps only their lengths. */
export function packTimeline(
  { ankyId }: Session,
  events: SessionEvent[],
): Uint8Array {
  return packText(JSON.stringify(events.map((event) => {
    if (!ankyId || event.type !== "chunk_accepted") return event;
    const { text, ...chunk } = event.chunk!;
    return { ...event, chunk: { ...chunk, length: text.length } };
  })));
}

async function unpackTimeline(
  db: Database,
  { value: session, attachments }: Entry<Session>,
): Promise<SessionEvent[]> {
  const events = JSON.parse(await readText(db.kv, attachments.timeline));
  if (!session.ankyId) return events;
  const record = await getRecord(db, ownerOf(session), session.id);
  let start = 0;
  for (const { type, chunk } of events) {
    if (type !== "chunk_accepted") continue;
    chunk.text = record?.text.slice(start, start + chunk.length);
    start += chunk.length + 1;
  }
  return events;
}

/** The events from number `first` on, oldest first. */
export async function readTimeline(
  db: Database,
  entry: Entry<Session>,
  first = 1,
): Promise<SessionEvent[]> {
  const session = entry.value;
  if (session.isSealed) {
    const events = await readCurrent(
      db,
      entry,
      (_, current) => unpackTimeline(db, current),
    );
    return events?.slice(first - 1) ?? [];
  }
  const events: SessionEvent[] = [];
  const entries = listValues<SessionEvent>(db, {
    prefix: eventKey(session),
    start: eventKey(session, first),
    end: eventKey(session, session.events + 1),
  }, { pageSize: 500 });
  for await (const { value: event, attachments } of entries) {
    if (event.chunk) {
      event.chunk.text = decoder.decode(attachments.text as Uint8Array);
    }
    events.push(event);
  }
  if (events.length > session.events - first) return events;
  // Some are gone, so the session has been sealed since it was read.
  const current = await findSession(db, session.id);
  return current?.value.isSealed ? readTimeline(db, current, first) : events;
}

/** The same events, with nothing left that the agent wrote. */
export function withoutText(events: SessionEvent[]): SessionEvent[] {
  return events.map((event) => ({
    ...event,
    chunk: event.chunk && { ...event.chunk, text: "" },
    detail: "prompt" in event.detail
      ? { ...event.detail, prompt: null }
      : event.detail,
  }));
}
