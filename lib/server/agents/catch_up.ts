import { isOpen } from "@/lib/range/run.ts";
import { notFound } from "../errors.ts";
import { workersOf } from "../jobs/workers.ts";
import type { Entry } from "../kv/values.ts";
import type { Services } from "../services.ts";
import { closeForReader } from "./closing.ts";
import { isOutOfPatience, skipModelTasks } from "./model_tasks.ts";
import { eraseText, seal } from "./sealing.ts";
import type { Session } from "./session.ts";
import { findSession, textExpiry } from "./sessions.ts";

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
