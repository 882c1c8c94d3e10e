/**
 * Work that is due at some time, as keys in that order. A job is leased by moving
 * its key forward, so one worker has it at a time, and if that worker dies it
 * comes due again.
 *
 * @module
 */
import { key } from "@/lib/server/store/keys.ts";
import { type Entry, listValues, setValue } from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Key } from "@/lib/server/store/store.ts";

/** Each lane is walked by itself, so slow work never holds up urgent work. */
const LANES = {
  close: "clock",
  seal: "storage",
  clear_events: "storage",
  erase_text: "storage",
  erase_agent: "storage",
  reading: "model",
  image: "model",
} as const;

type JobKind = keyof typeof LANES;
export type Lane = typeof LANES[JobKind];

export interface Job {
  kind: JobKind;
  /** A run's id, or for `erase_agent` an agent's. */
  subject: string;
  dueAt: number;
  /** How often it has been leased. */
  attempts?: number;
}

/** When a job that is not done is to run again. */
export type Postponement = Pick<Job, "dueAt" | "attempts">;

export function jobKey({ kind, dueAt, subject }: Job): Key {
  return key("jobs", LANES[kind], dueAt, subject, kind);
}

export function addJob(op: Atomic, job: Job): void {
  setValue(op, jobKey(job), job);
}

export function removeJob(op: Atomic, job: Job): void {
  op.delete(jobKey(job));
}

/** The jobs of a lane that are due now, oldest first. */
export function dueJobs(db: Database, lane: Lane): AsyncGenerator<Entry<Job>> {
  return listValues<Job>(db, {
    prefix: key("jobs", lane),
    end: key("jobs", lane, db.now() + 1),
  });
}

/**
 * The most urgent job, due or not. Lanes sort by name, so this is a `close` job
 * if any run is live, and a `storage` job only if no other is waiting.
 */
export async function firstJob(db: Database): Promise<Job | undefined> {
  const first = listValues<Job>(db, { prefix: key("jobs") }, { limit: 1 });
  return (await Array.fromAsync(first))[0]?.value;
}

export function laneOf({ kind }: Job): Lane {
  return LANES[kind];
}

/** Replaces a job. Returns undefined if another worker got to it first. */
export async function moveJob(
  { kv }: Database,
  entry: Entry<Job>,
  changes: Postponement,
): Promise<Entry<Job> | undefined> {
  const value = { ...entry.value, ...changes };
  const op = kv.atomic().check(entry).delete(entry.key);
  addJob(op, value);
  const result = await op.commit();
  if (!result.ok) return;
  const { versionstamp } = result;
  return { key: jobKey(value), versionstamp, value, attachments: {} };
}
