/**
 * Jobs, stored under keys that sort by when they are due. A worker leases a job
 * by moving its key into the future. So one worker has it at a time, and if that
 * worker dies, the job comes due again.
 *
 * @module
 */
import type { Atomic } from "../store/atomic.ts";
import { key } from "../store/keys.ts";
import type { Database } from "../store/kv.ts";
import type { Check, Key, Row } from "../store/store.ts";
import { decodeIfSound } from "../store/value_format.ts";
import { setValue } from "../store/values.ts";

/** Each lane is worked through separately, so slow jobs never delay urgent ones. */
export const LANE_OF = {
  close: "clock",
  seal: "storage",
  erase_text: "storage",
  erase_agent: "storage",
  reading: "model",
  image: "model",
} as const;

type JobKind = keyof typeof LANE_OF;
export type Lane = typeof LANE_OF[JobKind];

/** Doubles with every attempt, so that a job which keeps failing runs ever more rarely. */
export const FIRST_LEASE_MS = 15_000;

export interface Job {
  kind: JobKind;
  /** A run's id, or for `erase_agent` an agent's. */
  subject: string;
  dueAt: number;
  /** How often it has been leased. */
  attempts?: number;
}

/** A job as it was read. It can be passed to `check`. */
export type StoredJob = Job & Check;

/** When an unfinished job is to run again. */
export type Postponement = Pick<Job, "dueAt" | "attempts">;

export function jobKey({ kind, dueAt, subject }: Job): Key {
  return key("jobs", LANE_OF[kind], dueAt, subject, kind);
}

export function addJob(op: Atomic, job: Job): void {
  const { kind, subject, dueAt, attempts } = job;
  setValue(op, jobKey(job), { kind, subject, dueAt, attempts });
}

export function removeJob(op: Atomic, job: Job): void {
  op.delete(jobKey(job));
}

/** The key says what the job is, so a damaged value loses only the count of attempts. */
function toJob({ key, versionstamp, value }: Row): StoredJob {
  const [, , dueAt, subject, kind] = key as [
    string,
    Lane,
    number,
    string,
    JobKind,
  ];
  const attempts = Number(decodeIfSound<Job>(value)?.value?.attempts) || 0;
  return { key, versionstamp, kind, subject, dueAt, attempts };
}

/** The jobs of a lane that are due by `time`, oldest first. */
export async function* dueJobs(
  db: Database,
  lane: Lane,
  time = db.now(),
): AsyncGenerator<StoredJob> {
  const range = { prefix: key("jobs", lane), end: key("jobs", lane, time + 1) };
  for await (const page of db.kv.pages(range)) yield* page.map(toJob);
}

/**
 * The most urgent job, due or not. Lanes sort by name, so this is a `close` job
 * if any run is live, and a `storage` job only if there is no other.
 */
export async function firstJob({ kv }: Database): Promise<Job | undefined> {
  for await (const [row] of kv.pages({ prefix: key("jobs") }, { limit: 1 })) {
    return toJob(row);
  }
}

/** Returns the moved job, or undefined if another worker got to it first. */
export async function moveJob(
  { kv }: Database,
  job: StoredJob,
  postponement: Postponement,
): Promise<StoredJob | undefined> {
  const moved = { ...job, ...postponement };
  const op = kv.atomic().check(job).delete(job.key);
  addJob(op, moved);
  const result = await op.commit();
  if (!result.ok) return;
  return { ...moved, key: jobKey(moved), versionstamp: result.versionstamp };
}
