/** A reader does a run's overdue work itself, and so depends on no timer. */
import {
  isOutOfPatience,
  skipModelTasks,
} from "@/lib/server/agents/anky/model_tasks.ts";
import { eraseText, seal } from "@/lib/server/agents/anky/sealing.ts";
import { deadline, isOpen } from "@/lib/server/agents/run/clock.ts";
import type { AgentRun } from "@/lib/server/agents/run/run.ts";
import { closeIfSilent } from "@/lib/server/agents/run/steps.ts";
import { findRun, textExpiry } from "@/lib/server/agents/run/stored_runs.ts";
import { notFound } from "@/lib/server/errors.ts";
import type { AgentServices } from "./workers.ts";
import type { Entry } from "@/lib/server/store/values.ts";

/**
 * Less than the sweeper's lag, so that an agent which asks after 9 seconds of
 * silence has its answer. It is the one who would have sent a chunk.
 */
const READER_LAG_MS = 500;

/** Returns the run as it stands once nothing is overdue. */
export async function catchUp(
  services: AgentServices,
  entry: Entry<AgentRun>,
): Promise<Entry<AgentRun>> {
  for (const step of [closeForReader, sealForReader, tidyForReader]) {
    if (!await step(services, entry)) continue;
    const current = await findRun(services, entry.value.id);
    if (!current) throw notFound("Not found: its agent has erased it.");
    entry = current;
  }
  return entry;
}

/** Like the two below, it returns whether the run may have changed. */
async function closeForReader(
  services: AgentServices,
  { value: seen }: Entry<AgentRun>,
): Promise<boolean> {
  const now = services.now();
  if (!isOpen(seen) || now < deadline(seen) + READER_LAG_MS) return false;
  await services.workers.writer.take({
    runId: seen.id,
    decide: (run) => ({
      result: undefined,
      change: run ? closeIfSilent(run, now, READER_LAG_MS) : undefined,
    }),
  });
  return true;
}

/** When thousands ask at once, most are told to come back, and the job does it. */
async function sealForReader(
  services: AgentServices,
  entry: Entry<AgentRun>,
): Promise<boolean> {
  const { id, isSealed } = entry.value;
  if (isOpen(entry.value) || isSealed) return false;
  const pool = services.workers.pools.storage;
  const sealing = pool.hasRoomFor(id)
    ? pool.run(id, () => seal(services, entry))
    : pool.running(id);
  await sealing;
  services.workers.wake();
  return sealing !== undefined;
}

async function tidyForReader(
  services: AgentServices,
  entry: Entry<AgentRun>,
): Promise<boolean> {
  const { id, anky, isSealed, isTextErased } = entry.value;
  const now = services.now();
  if (anky && isOutOfPatience(entry.value, now)) {
    await skipModelTasks(services, entry);
    return true;
  }
  if (isSealed && !anky && !isTextErased && now >= textExpiry(entry.value)) {
    await eraseText(services, id);
    return true;
  }
  return false;
}
