/**
 * An agent erasing itself. One commit ends its key and leaves a job, so an
 * erasure that is cut off is finished later.
 *
 * @module
 */
import { eraseAuthored } from "@/lib/server/whole_account/erase.ts";
import { agentAuthor } from "@/lib/server/accounts/authors.ts";
import { type Job, removeJob } from "@/lib/server/agents/queue.ts";
import { commitOrRetry, type Database } from "@/lib/server/store/kv.ts";
import { updateDerived } from "@/lib/server/agents/derived.ts";
import type { ApiKey } from "@/lib/server/agents/identity/credentials.ts";
import { replaceKey } from "@/lib/server/agents/identity/identity.ts";
import type { AgentRun } from "@/lib/server/agents/run/run.ts";
import { derivedFromRun, runKey } from "@/lib/server/agents/run/stored_runs.ts";
import { key } from "@/lib/server/store/keys.ts";
import { decodeIfSound } from "@/lib/server/store/value_format.ts";
import { listValues } from "@/lib/server/store/values.ts";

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

/** Finishes the erasures that a stopped server left to its jobs. */
export async function resumeAgentErasures(db: Database): Promise<void> {
  const jobs = listValues<Job>(db, { prefix: key("jobs", "storage") });
  for await (const { value: { kind, subject } } of jobs) {
    if (kind === "erase_agent") await eraseAgentData(db, subject);
  }
}

/** It reads only keys and sound values, so that no damage keeps a run. */
function eraseSomeRuns(db: Database, author: string): Promise<boolean> {
  return db.kv.transact(author, async () => {
    const prefix = key("agent_runs", author);
    const limit = Math.min(RUNS_PER_COMMIT, db.kv.maxChecks);
    const [index] = await Array.fromAsync(db.kv.pages({ prefix }, { limit }));
    if (!index) return false;
    const rows = await db.kv.getMany(
      index.map((row) => runKey(row.key.at(-1) as string)),
    );
    const op = db.kv.atomic().check(...rows);
    for (const [i, row] of rows.entries()) {
      op.delete(row.key).delete(index[i].key);
      const run = row.value && decodeIfSound<AgentRun>(row.value)?.value;
      if (!run) continue;
      const derived = derivedFromRun(run);
      updateDerived(op, derived, null);
      if (derived.job) removeJob(op, derived.job);
    }
    await commitOrRetry(op);
    return true;
  });
}
