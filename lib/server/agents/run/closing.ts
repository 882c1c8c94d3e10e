/** Silence, noticed by the sweeper or by a reader. Both use the writer loop. */
import { deadline, isOpen } from "@/lib/run/run.ts";
import { addJob, type Job, removeJob } from "@/lib/server/agents/jobs/queue.ts";
import { workersOf } from "@/lib/server/agents/jobs/workers.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import type { Services } from "@/lib/server/services.ts";
import { type Change, closeIfSilent, type Session } from "./run.ts";
import { nextJob, SWEEP_LAG_MS } from "./stored_runs.ts";
import { idsAt } from "./timeline.ts";

/**
 * Less than the sweeper's lag, so that an agent which asks after 9 seconds of
 * silence has its answer. It is the one who would have sent a chunk.
 */
const READER_LAG_MS = 500;

function isOverdue({ run }: Session, now: number, lagMs: number): boolean {
  return isOpen(run) && now >= deadline(run) + lagMs;
}

function closeIfOverdue(
  services: Services,
  session: Session,
  now: number,
  lagMs: number,
): Change {
  const at = workersOf(services).lateReplies.timeFor(session, now);
  return isOverdue(session, at, lagMs)
    ? closeIfSilent(session, now, idsAt(now))
    : { session, events: [] };
}

/**
 * Runs a `close` job. Chunks leave the job where it is, which spares each of
 * them two writes; if any came, it moves on to the new deadline here.
 */
export function checkOnSession(services: Services, job: Job): Promise<void> {
  const now = services.now();
  return workersOf(services).writer.take({
    sessionId: job.subject,
    decide({ value: session }) {
      const change = session
        ? closeIfOverdue(services, session, now, SWEEP_LAG_MS)
        : undefined;
      return {
        result: undefined,
        change,
        alongside(op) {
          removeJob(op, job);
          const next = change && nextJob(change.session);
          if (next?.kind === "close") addJob(op, next);
        },
      };
    },
  });
}

/** Closes the session if its time is up. Returns whether it may have changed. */
export async function closeForReader(
  services: Services,
  { value: session }: Entry<Session>,
): Promise<boolean> {
  const now = services.now();
  if (!isOverdue(session, now, READER_LAG_MS)) return false;
  await workersOf(services).writer.take({
    sessionId: session.id,
    decide: ({ value }) => ({
      result: undefined,
      change: value
        ? closeIfOverdue(services, value, now, READER_LAG_MS)
        : undefined,
    }),
  });
  return true;
}
