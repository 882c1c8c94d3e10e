/**
 * An agent erasing itself. One commit ends its key and leaves a job, so an
 * erasure that is cut off is finished later.
 *
 * @module
 */
import { eraseAuthored } from "@/lib/server/accounts/erase.ts";
import { agentAuthor } from "@/lib/server/accounts/authors.ts";
import { removeJob } from "@/lib/server/agents/queue.ts";
import { commitOrRetry, type Database } from "@/lib/server/store/kv.ts";
import { updateDerived } from "@/lib/server/agents/derived.ts";
import type { ApiKey } from "@/lib/server/agents/identity/credentials.ts";
import { replaceKey } from "@/lib/server/agents/identity/identity.ts";
import {
  derivedFromRun,
  listStoredRuns,
} from "@/lib/server/agents/run/stored_runs.ts";

const RUNS_PER_COMMIT = 50;

export async function eraseAgent(db: Database, apiKey: ApiKey): Promise<void> {
  await eraseAgentData(db, await replaceKey(db, apiKey, null));
}

/** The `erase_agent` job. */
export async function eraseAgentData(
  db: Database,
  agentId: string,
): Promise<void> {
  const author = agentAuthor(agentId);
  // Runs go first: whatever else writes for an agent checks its run.
  while (await eraseSomeRuns(db, author));
  const last = db.kv.atomic();
  await eraseAuthored(db, author, last);
  await last.commit();
}

function eraseSomeRuns(db: Database, author: string): Promise<boolean> {
  return db.kv.transact(author, async () => {
    const entries = await listStoredRuns(db, author, {
      limit: Math.min(RUNS_PER_COMMIT, db.kv.maxChecks),
    });
    if (entries.length === 0) return false;
    const op = db.kv.atomic().check(...entries);
    for (const { key, value: run } of entries) {
      const derived = derivedFromRun(run);
      updateDerived(op.delete(key), derived, null);
      if (derived.job) removeJob(op, derived.job);
    }
    await commitOrRetry(op);
    return true;
  });
}
