/**
 * Runs as they are stored. A run's value is the truth: its index entries, its
 * share of the counters and its next job all follow from it, and `saveRun`
 * keeps them in step within one commit.
 *
 * @module
 */
import { DAY_MS } from "@/lib/record/time.ts";
import { agentAuthor } from "@/lib/server/accounts/authors.ts";
import { type Derived, updateDerived } from "@/lib/server/agents/derived.ts";
import { addJob, type Job, removeJob } from "@/lib/server/agents/queue.ts";
import { chargeUsage } from "@/lib/server/accounts/quota.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import {
  claimAttachments,
  deleteAttachments,
  discardAttachments,
  stageAttachments,
} from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Key } from "@/lib/server/store/store.ts";
import type { Attachments } from "@/lib/server/store/value_format.ts";
import {
  type Entry,
  listValues,
  type Pair,
  readValue,
  readValues,
  setValue,
} from "@/lib/server/store/values.ts";
import { deadline, isOpen, startedAt, SWEEP_LAG_MS } from "./clock.ts";
import type { AgentRun } from "./run.ts";

const FAILED_TEXT_MS = 7 * DAY_MS;

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

/** An id from a request. One of the wrong shape becomes one that is unknown. */
function bounded(id: string): string {
  return UUID.test(id) ? id : "";
}

export function runKey(id: string): Key {
  return key("agent_sessions", bounded(id));
}

export function unsavedRun(id: string): Entry<null> {
  return { key: runKey(id), versionstamp: null, value: null, attachments: {} };
}

export function authorOf({ agentId }: AgentRun): string {
  return agentAuthor(agentId);
}

export async function findRun(
  db: Database,
  id: string,
): Promise<Entry<AgentRun> | undefined> {
  const entry = await readValue<AgentRun>(db, runKey(id));
  return entry.value ? entry as Entry<AgentRun> : undefined;
}

export async function findRunOfAnky(
  db: Database,
  ankyId: string,
): Promise<Entry<AgentRun> | undefined> {
  const index = await readValue<string>(db, key("ankys", bounded(ankyId)));
  return index.value ? findRun(db, index.value) : undefined;
}

/** Where a run stands among its agent's others. */
export type Position = [startedAt: number, id: string];

export function positionOf(run: AgentRun): Position {
  return [startedAt(run), run.id];
}

/** An agent's runs, newest first. */
export async function listStoredRuns(
  db: Database,
  author: string,
  { limit, before }: { limit: number; before?: Position },
): Promise<Entry<AgentRun>[]> {
  const prefix = key("agent_runs", author);
  const index = await Array.fromAsync(listValues<string>(
    db,
    { prefix, end: before && [...prefix, ...before] },
    { limit, reverse: true },
  ));
  const keys = index.map(({ value }) => runKey(value));
  return (await readValues<AgentRun>(db, keys))
    .filter((entry): entry is Entry<AgentRun> => entry.value !== null);
}

/** When the text of a run that fell short is erased. */
export function textExpiry(run: AgentRun): number {
  return Math.min(run.last.at, deadline(run)) + FAILED_TEXT_MS;
}

export function closeJob(run: AgentRun): Job {
  const dueAt = run.checkAt ?? deadline(run) + SWEEP_LAG_MS;
  return { kind: "close", subject: run.id, dueAt };
}

function nextJob(run: AgentRun): Job | undefined {
  const { id: subject, last, anky } = run;
  if (isOpen(run)) return closeJob(run);
  if (!run.isSealed) return { kind: "seal", subject, dueAt: last.at };
  if (anky) {
    return anky.awaits[0] && { kind: anky.awaits[0], subject, dueAt: last.at };
  }
  if (!run.isTextErased) {
    return { kind: "erase_text", subject, dueAt: textExpiry(run) };
  }
}

/** Whether the run is an anky that still lacks its reflection or its image. */
export function isGenerating({ ankyId, anky }: AgentRun): boolean {
  return ankyId !== undefined && anky?.awaits.length !== 0;
}

export function derivedFromRun(run: AgentRun): Derived {
  const { id, ankyId } = run;
  const author = authorOf(run);
  const index: Pair[] = [[key("agent_runs", author, ...positionOf(run)), id]];
  if (isOpen(run)) index.push([key("agent_open_runs", author, id), id]);
  if (ankyId) index.push([key("ankys", ankyId), id]);
  return {
    index,
    counts: {
      live_runs: Number(isOpen(run)),
      waiting_reflections: Number(isGenerating(run)),
    },
    job: nextJob(run),
  };
}

/** Adds to `op` the step from `before`, which it checks, to `after`. */
export function saveRun(
  op: Atomic,
  before: Entry<AgentRun | null>,
  after: AgentRun,
  added: Attachments = {},
): void {
  const was = before.value;
  const attachments = { ...before.attachments, ...added };
  setValue(op.check(before), before.key, after, { attachments });
  if (after.isSealed) {
    const counted = was?.isSealed ? before : null;
    chargeUsage(op, authorOf(after), counted, { value: after, attachments });
  }
  const movesCheck = was !== null && was.checkAt !== after.checkAt;
  if (movesCheck) removeJob(op, closeJob(was));
  if (was && isOpen(after)) {
    // Nearly every step is a chunk, which changes nothing else that is derived.
    if (movesCheck) addJob(op, closeJob(after));
    return;
  }
  updateDerived(op, was && derivedFromRun(was), derivedFromRun(after));
}

/**
 * Changes a closed run, and the attachments named in `contents`. Returns
 * false, having changed nothing, if it is no longer as it was read.
 */
export async function replaceRun(
  db: Database,
  before: Entry<AgentRun>,
  after: AgentRun,
  { contents = {}, alongside }: {
    contents?: Record<string, Uint8Array>;
    alongside?(op: Atomic): void;
  } = {},
): Promise<boolean> {
  const staged = await stageAttachments(db, authorOf(after), contents);
  const op = db.kv.atomic();
  for (const name of Object.keys(contents)) {
    const replaced = before.attachments[name];
    if (replaced) deleteAttachments(op, { replaced });
  }
  claimAttachments(op, staged);
  saveRun(op, before, after, staged.attachments);
  alongside?.(op);
  const { ok } = await op.commit();
  if (!ok) await discardAttachments(db.kv, staged);
  return ok;
}
