/**
 * Erasing an agent. One commit ends its keys and leaves a job, so an erasure
 * that is cut off is finished later.
 *
 * @module
 */
import { agentAuthor } from "../../accounts/authors.ts";
import { addUsage, readUsage, usageKeys } from "../../accounts/quota.ts";
import { isOutage } from "../../errors.ts";
import { key } from "../../store/keys.ts";
import { commitOrRetry, type Database } from "../../store/kv.ts";
import { eraseAuthored } from "../../whole_account/erase.ts";
import { updateDerived } from "../derived.ts";
import { revokeKeys } from "../identity/identity.ts";
import { dueJobs } from "../queue.ts";
import { derivedFromRun, runKey, toSoundRun } from "../run/stored_runs.ts";

const RUNS_PER_COMMIT = 50;

export async function eraseAgent(db: Database, agentId: string): Promise<void> {
  // An agent whose own value is damaged can still be erased.
  await revokeKeys(db, agentId).catch((error) => {
    if (isOutage(error)) throw error;
  });
  await eraseAgentData(db, agentId);
}

/** The `erase_agent` job. */
export async function eraseAgentData(
  db: Database,
  agentId: string,
): Promise<void> {
  const author = agentAuthor(agentId);
  // If the agent's usage was never measured, measure it while its runs still
  // exist.
  await readUsage(db, author);
  // Every other write for an agent checks its run, so erasing runs stops them all.
  while (await eraseSomeRuns(db, author));
  await releaseUsage(db, author);
  const last = db.kv.atomic();
  await eraseAuthored(db, author, last);
  await last.commit();
}

/** Finishes the erasures that a stopped server left to its jobs. */
export async function resumeAgentErasures(db: Database): Promise<void> {
  for await (const { kind, subject } of dueJobs(db, "storage", Infinity)) {
    if (kind === "erase_agent") await eraseAgentData(db, subject);
  }
}

/** Gives the agent's bytes back to the shared allowance. Doing it twice gives back nothing more. */
function releaseUsage(db: Database, author: string): Promise<void> {
  return db.kv.transact(author, async () => {
    const rows = await db.kv.getMany(usageKeys(author));
    if (rows.every(({ value }) => value === null)) return;
    const op = db.kv.atomic().check(rows[0]);
    addUsage(op, author, -await readUsage(db, author, rows));
    await commitOrRetry(op);
  });
}

/** Returns false when none is left. A damaged run is deleted too. */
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
      const run = toSoundRun(db, row)?.value;
      if (run) updateDerived(op, derivedFromRun(run), null);
    }
    await commitOrRetry(op);
    return true;
  });
}
