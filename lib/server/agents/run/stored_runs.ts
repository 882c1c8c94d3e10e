/**
 * Sessions as they are stored. A session's value is the truth: its index
 * entries, its share of the counters and its next job all follow from it, and
 * `saveSession` keeps them in step within one commit.
 *
 * @module
 */
import { deadline, isOpen } from "@/lib/run/run.ts";
import { DAY_MS } from "@/lib/record/time.ts";
import { agentAuthor } from "@/lib/server/accounts/authors.ts";
import type { Job } from "@/lib/server/agents/jobs/queue.ts";
import {
  claimAttachments,
  deleteAttachments,
  discardAttachments,
  stageAttachments,
} from "@/lib/server/store/attachments.ts";
import { key } from "@/lib/server/store/keys.ts";
import type { Attachments } from "@/lib/server/store/value_format.ts";
import {
  type Entry,
  listValues,
  type Pair,
  readValue,
  readValues,
  setValue,
} from "@/lib/server/store/values.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import type { Key } from "@/lib/server/store/store.ts";
import { type Derived, updateDerived } from "@/lib/server/agents/derived.ts";
import type { Session } from "./run.ts";

/** The sweeper stays this far behind, for chunks that another instance holds. */
export const SWEEP_LAG_MS = 2000;
const FAILED_TEXT_MS = 7 * DAY_MS;

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

/** An id from a request. One of the wrong shape becomes one that is unknown. */
function bounded(id: string): string {
  return UUID.test(id) ? id : "";
}

export function sessionKey(id: string): Key {
  return key("agent_sessions", bounded(id));
}

export function ownerOf({ agentId }: Session): string {
  return agentAuthor(agentId);
}

export async function findSession(
  db: Database,
  id: string,
): Promise<Entry<Session> | undefined> {
  const entry = await readValue<Session>(db, sessionKey(id));
  return entry.value ? entry as Entry<Session> : undefined;
}

export async function findSessionOfAnky(
  db: Database,
  ankyId: string,
): Promise<Entry<Session> | undefined> {
  const index = await readValue<string>(db, key("ankys", bounded(ankyId)));
  return index.value ? findSession(db, index.value) : undefined;
}

/** Where a session stands among its agent's others. */
export type Position = [startedAt: number, id: string];

export function positionOf({ run, id }: Session): Position {
  return [run.startedAt, id];
}

/** An agent's sessions, newest first. */
export async function listSessions(
  db: Database,
  owner: string,
  { limit, before }: { limit: number; before?: Position },
): Promise<Entry<Session>[]> {
  const prefix = key("agent_runs", owner);
  const index = await Array.fromAsync(listValues<string>(
    db,
    before ? { prefix, end: [...prefix, ...before] } : { prefix },
    { limit, reverse: true },
  ));
  const keys = index.map(({ value }) => sessionKey(value));
  return (await readValues<Session>(db, keys))
    .filter((entry): entry is Entry<Session> => entry.value !== null);
}

/** When the text of a run that fell short is erased. */
export function textExpiry({ run, last }: Session): number {
  return Math.min(last.at, deadline(run)) + FAILED_TEXT_MS;
}

export function nextJob(session: Session): Job | undefined {
  const { id: subject, run, last, anky } = session;
  if (isOpen(run)) {
    return { kind: "close", subject, dueAt: deadline(run) + SWEEP_LAG_MS };
  }
  if (!session.isSealed) return { kind: "seal", subject, dueAt: last.at };
  if (anky) {
    return anky.awaits[0] && { kind: anky.awaits[0], subject, dueAt: last.at };
  }
  if (!session.isTextErased) {
    return { kind: "erase_text", subject, dueAt: textExpiry(session) };
  }
}

/** Whether the run is an anky that still lacks its reflection or its image. */
export function isGenerating({ ankyId, anky }: Session): boolean {
  return ankyId !== undefined && anky?.awaits.length !== 0;
}

export function derivedFromSession(session: Session): Derived {
  const { id, run, ankyId } = session;
  const owner = ownerOf(session);
  const index: Pair[] = [[
    key("agent_runs", owner, ...positionOf(session)),
    id,
  ]];
  if (isOpen(run)) index.push([key("agent_open_runs", owner, id), id]);
  if (ankyId) index.push([key("ankys", ankyId), id]);
  return {
    index,
    counts: {
      live_runs: Number(isOpen(run)),
      waiting_reflections: Number(isGenerating(session)),
    },
    job: nextJob(session),
  };
}

/** Adds to `op` the step from `before`, which it checks, to `after`. */
export function saveSession(
  op: Atomic,
  before: Entry<Session | null>,
  after: Session,
  added: Attachments = {},
): void {
  setValue(op.check(before), before.key, after, {
    attachments: { ...before.attachments, ...added },
  });
  // Nearly every step is a chunk, which changes nothing that is derived.
  if (before.value && isOpen(after.run)) return;
  updateDerived(
    op,
    before.value && derivedFromSession(before.value),
    derivedFromSession(after),
  );
}

/**
 * Changes a closed session, and the attachments named in `contents`. Returns
 * false, having changed nothing, if it is no longer as it was read.
 */
export async function replaceSession(
  db: Database,
  before: Entry<Session>,
  after: Session,
  { contents = {}, alongside }: {
    contents?: Record<string, Uint8Array>;
    alongside?(op: Atomic): void;
  } = {},
): Promise<boolean> {
  const staged = await stageAttachments(db, ownerOf(after), contents);
  const op = db.kv.atomic();
  for (const name of Object.keys(contents)) {
    const replaced = before.attachments[name];
    if (replaced) deleteAttachments(op, { replaced });
  }
  claimAttachments(op, staged);
  saveSession(op, before, after, staged.attachments);
  alongside?.(op);
  const { ok } = await op.commit();
  if (!ok) await discardAttachments(db.kv, staged);
  return ok;
}
