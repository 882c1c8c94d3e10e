/**
 * An agent erasing itself. One commit ends its key and leaves a job, so an
 * erasure that is cut off is finished later.
 *
 * @module
 */
import { eraseAuthored } from "@/lib/server/accounts/erase.ts";
import { agentAuthor } from "@/lib/server/accounts/authors.ts";
import { removeJob } from "@/lib/server/agents/jobs/queue.ts";
import { commitOrRetry, type Database } from "@/lib/server/store/kv.ts";
import { updateDerived } from "@/lib/server/agents/derived.ts";
import { type ApiKey, replaceKey } from "./identity.ts";
import {
  derivedFromSession,
  listSessions,
} from "@/lib/server/agents/run/stored_runs.ts";

const SESSIONS_PER_COMMIT = 50;

export async function eraseAgent(db: Database, apiKey: ApiKey): Promise<void> {
  await eraseAgentData(db, await replaceKey(db, apiKey, null));
}

/** The `erase_agent` job. */
export async function eraseAgentData(
  db: Database,
  agentId: string,
): Promise<void> {
  const owner = agentAuthor(agentId);
  // Sessions go first: whatever else writes for an agent checks its session.
  while (await eraseSomeSessions(db, owner));
  const last = db.kv.atomic();
  await eraseAuthored(db, owner, last);
  await last.commit();
}

function eraseSomeSessions(db: Database, owner: string): Promise<boolean> {
  return db.kv.transact(owner, async () => {
    const entries = await listSessions(db, owner, {
      limit: Math.min(SESSIONS_PER_COMMIT, db.kv.maxChecks),
    });
    if (entries.length === 0) return false;
    const op = db.kv.atomic().check(...entries);
    for (const { key, value: session } of entries) {
      const derived = derivedFromSession(session);
      updateDerived(op.delete(key), derived, null);
      if (derived.job) removeJob(op, derived.job);
    }
    await commitOrRetry(op);
    return true;
  });
}
