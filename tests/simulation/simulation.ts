/**
 * People and agents use two instances while commits fail, land unanswered or
 * arrive twice, instances crash, the model stalls and the clock jumps. Then the
 * faults stop, and what is stored is compared with what everyone was told.
 *
 * The seed fixes every party's dice. Ids and the order of racing calls are the
 * runtime's, so a failure that needs a race may take a few runs to come back.
 *
 * @module
 */
import assert from "node:assert/strict";
import type { Session } from "@/lib/server/agents/session.ts";
import { readCounters } from "@/lib/server/counters.ts";
import { listValues } from "@/lib/server/kv/values.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "@/lib/server/rate_limits.ts";
import { assertHealthy, dump, keysIn } from "../support/database.ts";
import { Agent } from "./agent.ts";
import type { Sabotage } from "./connection.ts";
import { Dice } from "./dice.ts";
import { Person } from "./person.ts";
import { World } from "./world.ts";

const CAST = [Person, Person, Person, Agent, Agent, Agent, Agent];
const JUMPS_MS = [
  -5000,
  -2000,
  20_000,
  20 * MINUTE_MS,
  2 * HOUR_MS,
  8 * DAY_MS,
];
/** Nothing may be left in these once the sweeper has had its time. */
const UNFINISHED = ["jobs", "agent_events", "staged_parts", "erasures"];

type Actor = Person | Agent;

/** Throws at the first broken promise. Otherwise says how often what happened. */
export async function simulate(
  seed: number,
  steps: number,
  sabotage?: Sabotage,
): Promise<Record<string, number>> {
  const dice = new Dice(seed);
  await using world = new World(
    await Deno.openKv(":memory:"),
    dice.fork(),
    sabotage,
  );
  const everyone: Actor[] = [];
  const recruit = (role: number): Actor => {
    const actor = new CAST[role](world, dice.fork(), `w${everyone.length}`);
    everyone.push(actor);
    return actor;
  };
  for (const number of [0, 1]) await world.boot(number);
  let cast = CAST.map((_, role) => recruit(role));
  for (let step = 0; step < steps; step++) {
    await takeStep(world, dice, cast);
    cast = cast.map((actor, role) => actor.traces ? recruit(role) : actor);
  }
  await calmDown(world);
  // First the database, since reading a run would do its overdue work.
  await auditDatabase(world, everyone.flatMap(({ traces }) => traces ?? []));
  for (const actor of cast) await actor.audit();
  return world.counts;
}

async function takeStep(
  world: World,
  dice: Dice,
  cast: Actor[],
): Promise<void> {
  const doomed = dice.chance(0.06) ? dice.below(2) : undefined;
  if (doomed !== undefined) world.doom(doomed);
  for (const number of [0, 1]) if (dice.chance(0.3)) world.sweep(number);
  const outcomes = await Promise.allSettled(
    cast.filter(() => dice.chance(0.8)).map((actor) => actor.act()),
  );
  const failure = outcomes.find((outcome) => outcome.status === "rejected");
  if (failure) throw failure.reason;
  await Promise.all(world.lateCommits);
  if (doomed !== undefined) await world.boot(doomed);
  const isJump = dice.chance(0.04);
  if (isJump) world.count("clock jumps");
  world.moveClock(isJump ? dice.pick(JUMPS_MS) : dice.below(3000));
}

/** Leaves the sweepers alone for long enough to finish everything. */
async function calmDown(world: World): Promise<void> {
  world.isCalm = true;
  const waits = [0, MINUTE_MS, MINUTE_MS, 2 * HOUR_MS, 8 * DAY_MS, 2 * HOUR_MS];
  for (const ms of waits) {
    await Promise.all(world.lateCommits);
    world.moveClock(ms);
    await Promise.all([world.sweep(0), world.sweep(1)]);
  }
}

async function auditDatabase(world: World, traces: string[]): Promise<void> {
  const { services } = world.apps[0];
  const { kv } = services;
  await assertHealthy(services);
  const { live_runs, waiting_reflections } = await readCounters(kv);
  assert.equal(live_runs, 0, "a run never ended");
  assert.equal(waiting_reflections, 0, "an anky never got its reflection");
  for (const family of UNFINISHED) {
    assert.deepEqual(await keysIn(kv, family), [], "work was left unfinished");
  }

  const sessions = await Array.fromAsync(
    listValues<Session>(services, { prefix: ["agent_sessions"] }),
    ({ value }) => value,
  );
  const recorded = (await keysIn(kv, "records"))
    .filter(([, owner]) => String(owner).startsWith("agent:"))
    .map((key) => key.at(-1));
  assert.deepEqual(
    recorded.sort(),
    sessions.filter(({ ankyId }) => ankyId).map(({ id }) => id).sort(),
    "the agents' records are not their finished runs",
  );
  assert(
    sessions.every(({ ankyId, isTextErased }) => ankyId || isTextErased),
    "a failed run has kept its text",
  );
  const stored = await dump(kv);
  for (const trace of traces) {
    const left = stored.split("\n").find((line) => line.includes(trace));
    assert(!left, `an erasure left this behind: ${left?.slice(0, 120)}`);
  }
}
