/** The `close` job: silence that the sweeper notices. */
import { type Job, removeJob } from "@/lib/server/agents/queue.ts";
import { isOpen, SWEEP_LAG_MS } from "@/lib/server/agents/run/clock.ts";
import type { AgentRun, Change } from "@/lib/server/agents/run/run.ts";
import {
  closeIfSilent,
  unchanged,
  withNewCheck,
} from "@/lib/server/agents/run/steps.ts";
import type { AgentServices } from "./workers.ts";
import type { Atomic } from "@/lib/server/store/atomic.ts";

/**
 * Closes the run, or moves its job on to the new deadline. It needs no lease:
 * it is one step of the writer loop, whose check lets only one instance win.
 */
export async function checkOnRun(
  services: AgentServices,
  job: Job,
): Promise<void> {
  const now = services.now();
  const drop = (op: Atomic): void => removeJob(op, job);
  await services.workers.writer.take({
    runId: job.subject,
    decide(run) {
      const change = run && isOpen(run) ? check(run, now) : undefined;
      const isStillWanted = change?.run.checkAt === job.dueAt;
      return {
        result: undefined,
        change,
        alongside: isStillWanted ? undefined : drop,
      };
    },
  });
}

function check(run: AgentRun, now: number): Change {
  const change = closeIfSilent(run, now, SWEEP_LAG_MS);
  // If its check is not due, a chunk or another instance has moved it already.
  const isDue = isOpen(change.run) && (run.checkAt ?? 0) <= now;
  return isDue ? unchanged(withNewCheck(run)) : change;
}
