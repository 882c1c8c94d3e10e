/**
 * People and agents use two instances while commits fail, land unanswered or
 * arrive twice, instances crash or freeze, the disk and quotas fill, the model
 * stalls, bits flip and the clock jumps. Then the faults stop, and what is stored is compared
 * with what everyone was told. A backup that was taken in the thick of it is
 * restored and audited too.
 *
 * The seed fixes every party's dice. Ids and the order of racing calls are the
 * runtime's, so a failure that needs a race may take a few runs to come back.
 *
 * @module
 */
import assert from "node:assert/strict";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "@/lib/record/time.ts";
import { Kv } from "@/lib/server/store/kv.ts";
import { createBackup } from "@/lib/server/upkeep/backup.ts";
import { checkBackup, restoreBackup } from "@/lib/server/upkeep/restore.ts";
import { Dice } from "@/tests/support/dice.ts";
import { backupFile, bytesOf } from "../support/backups.ts";
import { Agent } from "./agent.ts";
import { auditErasures, auditRuns, auditUsage, auditWork } from "./audit.ts";
import type { Sabotage } from "./connection.ts";
import { Person } from "./person.ts";
import { World } from "./world.ts";

const CAST = [Person, Person, Person, Agent, Agent, Agent, Agent];
const JUMPS_MS = [
  -5000,
  -2000,
  20 * MINUTE_MS,
  2 * HOUR_MS,
  8 * DAY_MS,
];
const DOWNTIMES_MS = [4000, 10_000, 20_000];
/** The backup is taken during the last steps, and falls behind as it reads. */
const BACKUP = { steps: 42, stepsPerRead: 6 };

const report = { problem: assert.fail, progress() {} };

type Actor = Person | Agent;

/** Throws at the first broken promise. Otherwise says how often what happened. */
export async function simulate(
  seed: number,
  steps: number,
  sabotage?: Sabotage,
): Promise<Record<string, number>> {
  const dice = new Dice(seed);
  await using world = await World.open(dice.fork(), sabotage);
  // Their own dice, since races decide when someone is replaced.
  const casting = dice.fork();
  const everyone: Actor[] = [];
  const recruit = (role: number): Actor => {
    const actor = new CAST[role](world, casting.fork(), `w${everyone.length}`);
    everyone.push(actor);
    return actor;
  };
  let cast = CAST.map((_, role) => recruit(role));
  let stepsLeft = steps;
  const play = async (count: number): Promise<void> => {
    for (; count > 0 && stepsLeft > 0; count--, stepsLeft--) {
      await takeStep(world, dice, cast);
      cast = cast.map((actor, role) => actor.traces ? recruit(role) : actor);
    }
  };

  await play(steps - BACKUP.steps);
  await mendDamage(world, cast);
  const backup = await backUpSlowly(world, () => play(BACKUP.stepsPerRead));
  await play(stepsLeft);
  await calmDown(world);

  // First the database, since reading a run would do its overdue work.
  const { services } = world.apps[0];
  const traces = everyone.flatMap(({ traces }) => traces ?? []);
  await auditWork(services);
  await auditRuns(services, []);
  await auditErasures(services, traces);
  for (const actor of cast) await actor.audit();
  await auditUsage(services);

  await using restored = await restore(backup, dice, world.latest);
  await auditWork(restored.apps[0].services);
  // Of an agent that erased itself meanwhile, a backup may hold any part.
  await auditRuns(restored.apps[0].services, traces);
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
  await passTime(world, dice);
}

async function passTime(world: World, dice: Dice): Promise<void> {
  if (dice.chance(world.disk === "low" ? 0.4 : 0.05)) {
    world.disk = world.disk === "low" ? "roomy" : "low";
  }
  const turn = dice.weighted(
    { usual: 88, freezes: 4, "full disks": 4, "clock jumps": 4 },
  );
  if (turn === "usual") return await world.live(dice.below(3000));
  if (turn !== "clock jumps") {
    return await world.goDown(dice.pick(DOWNTIMES_MS), turn);
  }
  world.count(turn);
  world.moveClock(dice.pick(JUMPS_MS));
}

/** Ends the flipping of bits, so that the backup and the audit may expect no damage. */
async function mendDamage(world: World, cast: Actor[]): Promise<void> {
  Object.assign(world, { isRotting: false, isCalm: true, disk: "roomy" });
  for (const actor of cast) if (actor instanceof Person) await actor.mendAll();
  world.isCalm = false;
}

/** Leaves the sweepers alone for long enough to finish everything. */
async function calmDown(world: World): Promise<void> {
  world.isCalm = true;
  world.disk = "roomy";
  const waits = [0, MINUTE_MS, MINUTE_MS, 2 * HOUR_MS, 8 * DAY_MS, 2 * HOUR_MS];
  for (const ms of waits) {
    await Promise.all(world.lateCommits);
    world.moveClock(ms);
    await Promise.all([world.sweep(0), world.sweep(1)]);
  }
}

function backUpSlowly(
  world: World,
  meanwhile: () => Promise<void>,
): Promise<Uint8Array> {
  const kv = new Kv(world.database);
  const pages = kv.pages.bind(kv);
  kv.pages = async function* (selector, options) {
    await meanwhile();
    yield* pages(selector, options);
  };
  return bytesOf(createBackup({ kv, now: () => world.now }, report));
}

async function restore(
  backup: Uint8Array,
  dice: Dice,
  now: number,
): Promise<World> {
  const world = await World.open(dice.fork());
  world.isCalm = true;
  world.moveClock(now - world.now);
  await using file = await backupFile(backup);
  const { services } = world.apps[0];
  await restoreBackup(services, await checkBackup(file), {
    force: false,
    report,
  });
  await calmDown(world);
  return world;
}
