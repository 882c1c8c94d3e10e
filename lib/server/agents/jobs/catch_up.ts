import { isOpen } from "@/lib/run/run.ts";
import { notFound } from "@/lib/server/errors.ts";
import { workersOf } from "./workers.ts";
import type { Entry } from "@/lib/server/store/values.ts";
import type { Services } from "@/lib/server/services.ts";
import { closeForReader } from "@/lib/server/agents/run/closing.ts";
import {
  isOutOfPatience,
  skipModelTasks,
} from "@/lib/server/agents/anky/model_tasks.ts";
import { eraseText, seal } from "@/lib/server/agents/anky/sealing.ts";
import type { Session } from "@/lib/server/agents/run/run.ts";
import {
  findSession,
  textExpiry,
} from "@/lib/server/agents/run/stored_runs.ts";

/**
 * Does a session's overdue work for someone who is reading it, so that a reader
 * depends on no timer. Returns the session as it then stands.
 */
export async function catchUp(
  services: Services,
  entry: Entry<Session>,
): Promise<Entry<Session>> {
  for (const step of [closeForReader, sealForReader, tidyForReader]) {
    if (!await step(services, entry)) continue;
    const current = await findSession(services, entry.value.id);
    if (!current) throw notFound("Not found: its agent has erased it.");
    entry = current;
  }
  return entry;
}

/** When thousands ask at once, most are told to come back, and the job does it. */
async function sealForReader(
  services: Services,
  entry: Entry<Session>,
): Promise<boolean> {
  const { id, run, isSealed } = entry.value;
  if (isOpen(run) || isSealed) return false;
  const pool = workersOf(services).pools.storage;
  const sealing = pool.hasRoomFor(id)
    ? pool.run(id, () => seal(services, entry))
    : pool.running(id);
  await sealing;
  return sealing !== undefined;
}

async function tidyForReader(
  services: Services,
  entry: Entry<Session>,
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
