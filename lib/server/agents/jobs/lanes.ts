/** Doing the jobs that are due, one lane at a time. */
import { HOUR_MS } from "@/lib/record/time.ts";
import { runModelTask } from "@/lib/server/agents/anky/model_tasks.ts";
import {
  clearEvents,
  eraseText,
  finishSealing,
} from "@/lib/server/agents/anky/sealing.ts";
import {
  dueJobs,
  type Job,
  type Lane,
  moveJob,
  type Postponement,
} from "@/lib/server/agents/queue.ts";
import type { AgentServices } from "./workers.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import { checkOnRun } from "./closing.ts";
import { eraseAgentData } from "./erasure.ts";

/** Doubles with every attempt, so a job that keeps failing keeps quiet. */
const FIRST_LEASE_MS = 15_000;
/** Enough closes at once to fill the writer loop's groups. */
const CLOSES_AT_ONCE = 512;

/** Closes what is due, or hands it to the lane's pool without waiting for the last. */
export function walk(services: AgentServices, lane: Lane): Promise<void> {
  return lane === "clock" ? closeDue(services) : startDue(services, lane);
}

async function closeDue(services: AgentServices): Promise<void> {
  const faults: unknown[] = [];
  const steps: Promise<unknown>[] = [];
  for await (const { value: job } of dueJobs(services, "clock")) {
    if (services.workers.stopping.signal.aborted) break;
    steps.push(checkOnRun(services, job).catch((e) => faults.push(e)));
    if (steps.length === CLOSES_AT_ONCE) await Promise.all(steps.splice(0));
  }
  await Promise.all(steps);
  if (faults.length > 0) throw faults[0];
}

async function startDue(
  services: AgentServices,
  lane: "storage" | "model",
): Promise<void> {
  const { workers, log } = services;
  const pool = workers.pools[lane];
  for await (const entry of dueJobs(services, lane)) {
    const { kind, subject } = entry.value;
    while (!pool.hasRoomFor(subject)) await pool.nextEnding();
    if (workers.stopping.signal.aborted) return;
    pool.run(subject, () => leaseAndRun(services, entry))
      .catch((error) =>
        log.error(`A ${kind} job failed, and will run again`, error)
      )
      .finally(() => workers.wake());
  }
}

async function leaseAndRun(
  services: AgentServices,
  due: Entry<Job>,
): Promise<void> {
  const { kind, attempts = 0 } = due.value;
  const { modelTimeoutSeconds, imageTimeoutSeconds } = services.settings;
  const callSeconds = kind === "reading"
    ? modelTimeoutSeconds
    : kind === "image"
    ? imageTimeoutSeconds
    : 0;
  const leaseMs = Math.min(FIRST_LEASE_MS * 2 ** attempts, HOUR_MS);
  const leased = await moveJob(services, due, {
    dueAt: services.now() + leaseMs + callSeconds * 1000,
    attempts: attempts + 1,
  });
  if (!leased) return;
  const postponement = await runJob(services, leased.value);
  if (postponement) await moveJob(services, leased, postponement);
  else await services.kv.atomic().delete(leased.key).commit();
}

function runJob(
  services: AgentServices,
  job: Job,
): Promise<Postponement | void> {
  switch (job.kind) {
    case "seal":
      return finishSealing(services, job.subject);
    case "clear_events":
      return clearEvents(services, job.subject);
    case "erase_text":
      return eraseText(services, job.subject);
    case "erase_agent":
      return eraseAgentData(services, job.subject);
    default:
      return runModelTask(services, job);
  }
}
