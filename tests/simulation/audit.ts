/** What must be true of a database once the faults have stopped. */
import assert from "node:assert/strict";
import type { AgentRun } from "@/lib/server/agents/run/run.ts";
import { readTimeline } from "@/lib/server/agents/run/timeline.ts";
import { readCounters } from "@/lib/server/counters.ts";
import { measureUsage, readUsage } from "@/lib/server/accounts/quota.ts";
import { listValues } from "@/lib/server/store/values.ts";
import type { Database } from "@/lib/server/store/kv.ts";
import { assertHealthy, dump, keysIn } from "../support/database.ts";

/** Nothing may be left in these once the sweeper has had its time. */
const UNFINISHED = [
  "jobs",
  "agent_events",
  "staged_parts",
  "erasures",
  "recount",
];

/** The counts match, and all work is done. */
export async function auditWork(db: Database): Promise<void> {
  await assertHealthy(db);
  const { live_runs, waiting_reflections } = await readCounters(db.kv);
  assert.equal(live_runs, 0, "a run never ended");
  assert.equal(waiting_reflections, 0, "an anky never got its reflection");
  for (const family of UNFINISHED) {
    const left = await keysIn(db.kv, family);
    assert.deepEqual(left, [], "work was left unfinished");
  }
}

/** Each run is whole, and has a record if and only if it was finished. */
export async function auditRuns(db: Database, erased: string[]): Promise<void> {
  const owners = new Set((await keysIn(db.kv, "agents")).map((k) => k[1]));
  const finished: string[] = [];
  const prefix = ["agent_sessions"];
  for await (const entry of listValues<AgentRun>(db, { prefix })) {
    const { id, agentId, ankyId, isTextErased, events } = entry.value;
    assert(owners.has(`agent:${agentId}`), "a run has no agent");
    if (erased.includes(id)) continue;
    const timeline = await readTimeline(db, entry);
    assert.equal(timeline.length, events, "a run has lost events");
    assert(ankyId || isTextErased, "a failed run has kept its text");
    if (ankyId) finished.push(id);
  }
  const recorded = (await keysIn(db.kv, "records"))
    .filter(([, owner]) => String(owner).startsWith("agent:"))
    .map((key) => String(key.at(-1))).filter((id) => !erased.includes(id));
  assert.deepEqual(
    recorded.sort(),
    finished.sort(),
    "the agents' records are not their finished runs",
  );
}

export async function auditErasures(
  { kv }: Database,
  traces: string[],
): Promise<void> {
  const left = (await dump(kv)).split("\n")
    .find((line) => traces.some((trace) => line.includes(trace)));
  assert(!left, `an erasure left this behind: ${left?.slice(0, 120)}`);
}

/** What each author is charged for is what they have stored. */
export async function auditUsage(db: Database): Promise<void> {
  for (const [, author] of await keysIn(db.kv, "usage")) {
    const [kept, measured] = await Promise.all(
      [readUsage, measureUsage].map((bytesOf) => bytesOf(db, String(author))),
    );
    assert.equal(kept, measured, `the usage of ${author} has drifted`);
  }
}
