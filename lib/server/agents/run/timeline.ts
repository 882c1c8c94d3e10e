/**
 * A run's events: one value each while it is open, and one compressed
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
import type { AgentRun, RunEvent } from "./run.ts";
import { authorOf, findRun } from "./stored_runs.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The key of an event, counting from 1, or the prefix of them all. */
export function eventKey(run: AgentRun, ...number: number[]): Key {
  return key("agent_events", authorOf(run), run.id, ...number);
}

export function addEvents(
  op: Atomic,
  run: AgentRun,
  events: RunEvent[],
): void {
  events.forEach(({ chunk, ...event }, i) => {
    // As JSON, 4 KB of text could swell to 24 KB and overfill a group's commit.
    setValue(
      op,
      eventKey(run, run.events - events.length + i + 1),
      { ...event, chunk: chunk && { ...chunk, text: "" } },
      { attachments: chunk ? { text: encoder.encode(chunk.text) } : {} },
    );
  });
}

/** An anky's accepted chunks are in its record, so it keeps only their lengths. */
export function packTimeline(
  { ankyId }: AgentRun,
  events: RunEvent[],
): Uint8Array {
  return packText(JSON.stringify(events.map((event) => {
    if (!ankyId || event.type !== "chunk_accepted") return event;
    const { text, ...chunk } = event.chunk!;
    return { ...event, chunk: { ...chunk, length: text.length } };
  })));
}

async function unpackTimeline(
  db: Database,
  { value: run, attachments }: Entry<AgentRun>,
): Promise<RunEvent[]> {
  const events = JSON.parse(await readText(db.kv, attachments.timeline));
  if (!run.ankyId) return events;
  const record = await getRecord(db, authorOf(run), run.id);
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
  entry: Entry<AgentRun>,
  first = 1,
): Promise<RunEvent[]> {
  const run = entry.value;
  if (run.isSealed) {
    const events = await readCurrent(
      db,
      entry,
      (_, current) => unpackTimeline(db, current),
    );
    return events?.slice(first - 1) ?? [];
  }
  const events: RunEvent[] = [];
  const entries = listValues<RunEvent>(db, {
    prefix: eventKey(run),
    start: eventKey(run, first),
    end: eventKey(run, run.events + 1),
  }, { pageSize: 500 });
  for await (const { value: event, attachments } of entries) {
    if (event.chunk) {
      event.chunk.text = decoder.decode(attachments.text as Uint8Array);
    }
    events.push(event);
  }
  if (events.length > run.events - first) return events;
  // Some are gone, so the run has been sealed since it was read.
  const current = await findRun(db, run.id);
  return current?.value.isSealed ? readTimeline(db, current, first) : events;
}

/** What the agent wrote: its accepted chunks, with a space between. */
export function acceptedText(events: RunEvent[]): string {
  return events.filter(({ type }) => type === "chunk_accepted")
    .map(({ chunk }) => chunk!.text).join(" ");
}

/** The same events, with nothing left that the agent wrote. */
export function withoutText(events: RunEvent[]): RunEvent[] {
  return events.map((event) => ({
    ...event,
    chunk: event.chunk && { ...event.chunk, text: "" },
    detail: "prompt" in event.detail
      ? { ...event.detail, prompt: null }
      : event.detail,
  }));
}
