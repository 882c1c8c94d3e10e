/**
 * Brings the runs that 1.0.0 and 1.1.0 stored up to date.
 *
 * - Both kept each event of an unsealed run as a value of its own.
 * - 1.0.0 left no trace for later runs, wrote a model's reading over the computed
 *   one, and did not look whether a text calls for care.
 * - The care list has grown since 1.1.0, so an anky whose text it now withholds
 *   gets a new reflection.
 *
 * @module
 */
import {
  callsForCare,
  mayQuote,
  withoutWithheldQuotes,
} from "@/lib/care/mod.ts";
import { reflect, reflectionMarkdown } from "@/lib/reflection/mod.ts";
import { isOutage } from "../errors.ts";
import { inGroups } from "../pacing.ts";
import { saveReflection } from "../records/change.ts";
import { getRecord } from "../records/read.ts";
import { isKey, key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import type { Key } from "../store/store.ts";
import type { Stored } from "../store/value_format.ts";
import { type Entry, readSound } from "../store/values.ts";
import { measureAgents } from "./allowance.ts";
import {
  type AgentRun,
  type Anky,
  MAX_RUN_EVENTS,
  type RunEvent,
} from "./run/run.ts";
import {
  authorOf,
  findRun,
  pageKey,
  pageKeys,
  replaceRun,
  saveRun,
  toSoundRun,
} from "./run/stored_runs.ts";
import { appendEvents } from "./run/timeline.ts";

/** This many events fit in one commit, even if each has the longest chunk. */
const EVENTS_PER_COMMIT = 100;

interface OldAnky extends Omit<Anky, "trace">, Partial<Pick<Anky, "trace">> {
  model?: string;
  phrases?: string[];
}

/** The keys that hold a run's events, in either format. A backup may precede the migration. */
export function eventKeys(run: AgentRun): Key[] {
  // Check the key here: the database's refusal of it would look like an outage.
  if (!isKey(pageKey(run, 1))) throw new Error("its run's id is damaged");
  if (run.pages || run.isSealed) return pageKeys(run);
  const length = Math.min(run.events, MAX_RUN_EVENTS);
  return Array.from(
    { length },
    (_, i) => key("agent_events", authorOf(run), run.id, i + 1),
  );
}

export async function migrateAgentRuns(db: Database): Promise<void> {
  let hasRuns = false;
  for await (const page of db.kv.pages({ prefix: key("agent_sessions") })) {
    hasRuns = true;
    for (const row of page) await migrateRun(db, toSoundRun(db, row));
  }
  if (!hasRuns) return;
  await db.kv.deleteAll(key("agent_events"), (at) => at[3] !== "page");
  await db.kv.deleteAll(key("jobs"), (at) => at.at(-1) === "clear_events");
  // Measure the agents' storage now, or the first chunks would have to wait for
  // it.
  await measureAgents(db);
}

async function migrateRun(
  db: Database,
  entry: Entry<AgentRun> | undefined,
): Promise<void> {
  if (!entry || entry.value.pages) return;
  const migrate = entry.value.isSealed ? migrateAnky : migrateEvents;
  const isDone = await migrate(db, entry).catch((error) => {
    if (isOutage(error)) throw error;
    return true; // Its record is damaged.
  });
  if (!isDone) await migrateRun(db, await findRun(db, entry.value.id));
}

/** Returns false if the run changed meanwhile. */
async function migrateEvents(
  db: Database,
  entry: Entry<AgentRun>,
): Promise<boolean> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let stored: Stored<AgentRun> = {
    value: { ...entry.value, pages: { count: 0, bytes: 0 } },
    attachments: {},
  };
  let op = db.kv.atomic();
  for (const keys of inGroups(eventKeys(entry.value), EVENTS_PER_COMMIT)) {
    if (op.writes.length > 0) await op.check(entry).commit();
    op = db.kv.atomic();
    for (
      const { value: event, attachments } of await readSound<RunEvent>(db, keys)
    ) {
      if (!event) continue;
      if (event.chunk) {
        event.chunk.text = decoder.decode(attachments.text as Uint8Array);
      }
      stored = appendEvents(op, stored, { run: stored.value, events: [event] });
    }
  }
  saveRun(op, entry, stored);
  return (await op.commit()).ok;
}

/** Returns false if the run changed meanwhile. */
async function migrateAnky(
  db: Database,
  entry: Entry<AgentRun>,
): Promise<boolean> {
  const run = entry.value;
  const record = run.anky && await getRecord(db, authorOf(run), run.id);
  if (!record) return true;
  const { model, phrases: _, trace, ...kept } = run.anky as OldAnky;
  const isDelicate = !mayQuote(record.text) || callsForCare(record.text);
  if (trace && !isDelicate) return true;
  const computed = reflect(record, { isPublic: true });
  const reading = record.reflection ?? (model && { ...kept, model });
  if (reading) {
    const discreet = (said: string) => withoutWithheldQuotes(said, record.text);
    await saveReflection(db, authorOf(run), run.id, {
      title: discreet(reading.title),
      markdown: discreet(reading.markdown),
      model: reading.model,
    });
  }
  const anky: Anky = { ...kept, trace: computed.trace };
  if (isDelicate) {
    anky.title = computed.title;
    anky.markdown = reflectionMarkdown(computed);
    anky.privateMarkdown = undefined;
  }
  return replaceRun(db, entry, { ...run, anky });
}
