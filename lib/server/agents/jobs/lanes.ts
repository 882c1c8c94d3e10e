/** Doing the jobs that are due, one lane at a time. */
import { HOUR_MS } from "@/lib/record/time.ts";
import { runModelTask } from "../anky/model_tasks.ts";
import { eraseText } from "../anky/sealing.ts";
import {
  dueJobs,
  FIRST_LEASE_MS,
  type Job,
  type Lane,
  moveJob,
  type Postponement,
  type StoredJob,
} from "../queue.ts";
import { DamagedRunError } from "../run/stored_runs.ts";
import { checkOnRun } from "./closing.ts";
import { eraseAgentData } from "./erasure.ts";
import type { AgentServices } from "./workers.ts";

/** Enough closes at once to fill the writer loop's groups. */
const CLOSES_AT_ONCE = 512;

/**
 * Resolves once every due job of the lane has been started. It returns them, for
 * a caller that wants to wait for their end too.
 */
export async function startDueJobs(
  services: AgentServices,
  lane: Lane,
): Promise<Promise<unknown>[]> {
  if (lane === "clock") return closeDue(services).then(() => []);
  const { workers, log } = services;
  const started: Promise<unknown>[] = [];
  for await (const job of dueJobs(services, lane)) {
    // A sealing that is queued here already will remove its job.
    const sealing = workers.endings.sealing(job.subject);
    if (await sealing?.then(() => true, () => false)) continue;
    if (workers.stopping.signal.aborted) break;
    const turn = Promise.withResolvers<void>();
    const work = workers.jobQueues[lane](() => {
      turn.resolve();
      return leaseAndRun(services, job);
    }).catch((error) =>
      log.error(`A ${job.kind} job failed, and will run again`, error)
    ).finally(() => workers.wake());
    started.push(workers.track(work));
    await turn.promise;
  }
  return started;
}

async function closeDue(services: AgentServices): Promise<void> {
  const faults: unknown[] = [];
  const steps: Promise<unknown>[] = [];
  for await (const job of dueJobs(services, "clock")) {
    if (services.workers.stopping.signal.aborted) break;
    steps.push(checkOnRun(services, job).catch((e) => faults.push(e)));
    if (steps.length === CLOSES_AT_ONCE) await Promise.all(steps.splice(0));
  }
  await Promise.all(steps);
  if (faults.length > 0) throw faults[0];
}

async function leaseAndRun(
  services: AgentServices,
  due: StoredJob,
): Promise<void> {
  const { kind, attempts = 0 } = due;
  const { settings, workers: { stopping } } = services;
  if (stopping.signal.aborted) return;
  const callSeconds = kind === "reading"
    ? settings.modelTimeoutSeconds
    : kind === "image"
    ? settings.imageTimeoutSeconds
    : 0;
  const leaseMs = Math.min(FIRST_LEASE_MS * 2 ** attempts, HOUR_MS);
  const leased = await moveJob(services, due, {
    dueAt: services.now() + leaseMs + callSeconds * 1000,
    attempts: attempts + 1,
  });
  if (!leased) return;
  const postponement = await runJob(services, leased).catch((error) => {
    // Trying again cannot help a damaged run, so its job is dropped.
    if (!(error instanceof DamagedRunError)) throw error;
    services.log.error(error.message);
  });
  if (postponement) await moveJob(services, leased, postponement);
  else await services.kv.atomic().delete(leased.key).commit();
}

function runJob(
  services: AgentServices,
  job: Job,
): Promise<Postponement | void> {
  const { endings, stopping } = services.workers;
  switch (job.kind) {
    case "seal":
      return endings.seal(job.subject);
    case "erase_text":
      return eraseText(services, job.subject);
    case "erase_agent":
      return eraseAgentData(services, job.subject);
    default:
      return runModelTask(services, job, stopping.signal);
  }
}
