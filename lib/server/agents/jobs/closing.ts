/** The `close` job, which ends a run that has fallen silent. */
import { addCount } from "../../counters.ts";
import type { Atomic } from "../../store/atomic.ts";
import { removeJob, type StoredJob } from "../queue.ts";
import { isOpen, SWEEP_LAG_MS } from "../run/clock.ts";
import type { AgentRun, Change } from "../run/run.ts";
import { closeIfSilent, unchanged, withNewCheck } from "../run/steps.ts";
import { DamagedRunError } from "../run/stored_runs.ts";
import type { AgentServices } from "./workers.ts";

/**
 * Closes the run, or moves its job on to the new deadline. It needs no lease:
 * it is one step of the writer loop, whose check lets only one instance win.
 */
export async function checkOnRun(
  services: AgentServices,
  job: StoredJob,
): Promise<void> {
  const now = services.now();
  const drop = (op: Atomic): void => removeJob(op, job);
  const { writer, endings, stopping } = services.workers;
  try {
    const { result: hasClosed } = await writer.take({
      runId: job.subject,
      decide(run) {
        const change = run && isOpen(run) ? check(run, now) : undefined;
        const isStillWanted = change?.run.checkAt === job.dueAt;
        return {
          result: change && !isOpen(change.run),
          change,
          alongside: isStillWanted ? undefined : drop,
        };
      },
    });
    if (!hasClosed) return;
    endings.seal(job.subject).catch((error) => {
      if (stopping.signal.aborted) return;
      services.log.error(
        "Sealing a run failed, and will be tried again",
        error,
      );
    });
  } catch (error) {
    if (!(error instanceof DamagedRunError)) throw error;
    // It can never be closed, so stop counting it as live.
    const op = services.kv.atomic().check(job).delete(job.key);
    addCount(op, "live_runs", -1);
    if ((await op.commit()).ok) services.log.error(error.message);
  }
}

function check(run: AgentRun, now: number): Change {
  const change = closeIfSilent(run, now, SWEEP_LAG_MS);
  // If the job is no longer due, a chunk or another instance has moved it already.
  const isDue = isOpen(change.run) && (run.checkAt ?? 0) <= now;
  return isDue ? unchanged(withNewCheck(run)) : change;
}
