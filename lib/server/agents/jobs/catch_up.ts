/** A request that reads a run first does its overdue work, so it depends on no timer. */
import { notFound } from "../../errors.ts";
import type { Entry } from "../../store/values.ts";
import { hasWaitedTooLong, skipModelTasks } from "../anky/model_tasks.ts";
import { eraseText } from "../anky/sealing.ts";
import { deadline, isOpen } from "../run/clock.ts";
import type { AgentRun } from "../run/run.ts";
import { closeIfSilent } from "../run/steps.ts";
import { findRun, textExpiry } from "../run/stored_runs.ts";
import type { AgentServices } from "./workers.ts";

/**
 * Shorter than the `close` job's lag, so that an agent has its answer after 9
 * seconds of silence. An agent that asks for its result has no chunk on the way.
 */
const READER_LAG_MS = 500;
/** Waiting costs a busy server less than being polled again. */
const MAX_SEAL_WAIT_MS = 10_000;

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

/**
 * Closes the run if its deadline has passed. Like the two functions below, it
 * returns whether the run may have changed.
 */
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

async function sealForReader(
  { workers }: AgentServices,
  { value: run }: Entry<AgentRun>,
): Promise<boolean> {
  if (isOpen(run) || run.isSealed) return false;
  const { promise, resolve, reject } = Promise.withResolvers<boolean>();
  const timer = setTimeout(() => resolve(false), MAX_SEAL_WAIT_MS);
  workers.endings.seal(run.id).then(() => resolve(true), reject);
  return await promise.finally(() => clearTimeout(timer));
}

async function tidyForReader(
  services: AgentServices,
  entry: Entry<AgentRun>,
): Promise<boolean> {
  const { id, anky, isSealed, isTextErased } = entry.value;
  const now = services.now();
  if (anky && hasWaitedTooLong(entry.value, now)) {
    await skipModelTasks(services, entry);
    return true;
  }
  if (isSealed && !anky && !isTextErased && now >= textExpiry(entry.value)) {
    await eraseText(services, id);
    return true;
  }
  return false;
}
