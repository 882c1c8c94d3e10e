/**
 * The background work: closing silent runs, sealing them, asking models and
 * erasing. All of it is found in KV, so any instance can do any of it.
 *
 * @module
 */
import { setTimeout as sleep } from "node:timers/promises";
import { HOUR_MS } from "@/lib/record/time.ts";
import { checkOnSession } from "@/lib/server/agents/run/closing.ts";
import { eraseAgentData } from "@/lib/server/agents/identity/erasure.ts";
import { runModelTask } from "@/lib/server/agents/anky/model_tasks.ts";
import { eraseText, finishSealing } from "@/lib/server/agents/anky/sealing.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import { describeError } from "@/lib/server/log.ts";
import type { Services } from "@/lib/server/services.ts";
import {
  dueJobs,
  type Job,
  type Lane,
  moveJob,
  type Postponement,
} from "./queue.ts";
import { stayAwake, workersOf } from "./workers.ts";

const TICK_MS = 500;
/** So that an outage does not flood the log. */
const AFTER_FAULT_MS = 5000;
/** Doubles with every attempt, so a job that keeps failing keeps quiet. */
const FIRST_LEASE_MS = 15_000;
/** Enough closes at once to fill the writer loop's groups. */
const CLOSES_AT_ONCE = 512;

/** Does one round of all that is overdue. Faults are logged, never thrown. */
export function runOverdueWork(services: Services): Promise<void> {
  const { pools } = workersOf(services);
  return track(services, async () => {
    await walk(services, "clock");
    for (const lane of ["storage", "model"] as const) {
      await walk(services, lane);
      await pools[lane].idle();
    }
  });
}

/** Keeps doing overdue work, until `finishBackgroundWork`. */
export function startBackgroundWork(services: Services): void {
  const workers = workersOf(services);
  const { signal } = workers.stopping;
  stayAwake(services);
  for (const lane of ["clock", "storage", "model"] as const) {
    track(services, async () => {
      while (!signal.aborted) {
        const isResting = performance.now() > workers.awakeUntil;
        const isWell = isResting || await walk(services, lane);
        await sleep(isWell ? TICK_MS : AFTER_FAULT_MS, undefined, { signal })
          .catch(() => {});
      }
    });
  }
}

/**
 * Takes no more jobs, and resolves once the writes in hand are committed.
 * Model calls are cut short, and their jobs come due again.
 */
export async function finishBackgroundWork(services: Services): Promise<void> {
  const { stopping, rounds, pools, writer } = workersOf(services);
  stopping.abort();
  await Promise.all(rounds);
  await Promise.all([pools.storage.idle(), pools.model.idle(), writer.idle()]);
}

function track(services: Services, work: () => Promise<void>): Promise<void> {
  const { rounds } = workersOf(services);
  const round = work().finally(() => rounds.delete(round));
  rounds.add(round);
  return round;
}

/** Returns false if it met a fault. */
async function walk(services: Services, lane: Lane): Promise<boolean> {
  try {
    await (lane === "clock" ? closeDue(services) : startDue(services, lane));
    return true;
  } catch (error) {
    services.log.error(`Some ${lane} jobs must wait: ${describeError(error)}`);
    return false;
  }
}

/** Closes need no lease: each is one step of the writer loop. */
async function closeDue(services: Services): Promise<void> {
  const faults: unknown[] = [];
  const steps: Promise<unknown>[] = [];
  for await (const { value: job } of dueJobs(services, "clock")) {
    stayAwake(services);
    steps.push(checkOnSession(services, job).catch((e) => faults.push(e)));
    if (steps.length === CLOSES_AT_ONCE) await Promise.all(steps.splice(0));
  }
  await Promise.all(steps);
  if (faults.length > 0) throw faults[0];
}

/** Hands each due job to the lane's pool, and does not wait for the last. */
async function startDue(
  services: Services,
  lane: "storage" | "model",
): Promise<void> {
  const { pools, stopping } = workersOf(services);
  const pool = pools[lane];
  for await (const entry of dueJobs(services, lane)) {
    const { kind, subject } = entry.value;
    stayAwake(services);
    while (!pool.hasRoomFor(subject)) await pool.nextEnding();
    if (stopping.signal.aborted) return;
    pool.run(subject, () => leaseAndRun(services, lane, entry)).catch((error) =>
      services.log.error(`A ${kind} job failed, and will run again`, error)
    );
  }
}

async function leaseAndRun(
  services: Services,
  lane: Lane,
  due: Entry<Job>,
): Promise<void> {
  const earlier = due.value.attempts ?? 0;
  const { modelTimeoutSeconds, imageTimeoutSeconds } = services.settings;
  const longestCallSeconds = due.value.kind === "image"
    ? imageTimeoutSeconds
    : modelTimeoutSeconds;
  const leaseMs = Math.min(FIRST_LEASE_MS * 2 ** earlier, HOUR_MS) +
    (lane === "model" ? longestCallSeconds * 1000 : 0);
  const leased = await moveJob(services, due, {
    dueAt: services.now() + leaseMs,
    attempts: earlier + 1,
  });
  if (!leased) return;
  const postponement = await runJob(services, leased.value);
  if (postponement) await moveJob(services, leased, postponement);
  else await services.kv.atomic().delete(leased.key).commit();
}

function runJob(services: Services, job: Job): Promise<Postponement | void> {
  switch (job.kind) {
    case "seal":
      return finishSealing(services, job.subject);
    case "erase_text":
      return eraseText(services, job.subject);
    case "erase_agent":
      return eraseAgentData(services, job.subject);
    default:
      return runModelTask(services, job);
  }
}
