import assert from "node:assert/strict";
import type { Sabotage } from "./connection.ts";
import { simulate } from "./simulation.ts";

const STEPS = 80;

Deno.test("what was acknowledged survives faults, crashes and clock jumps", async () => {
  let unseen = [
    ...["lost", "unanswered", "late", "resent"].map((f) => `${f} commits`),
    ...["records", "chunks"].map((what) => `acknowledged ${what}`),
    "crashes",
    "clock jumps",
    "ankys read",
    "freezes",
    "full disks",
    "paused runs read",
    "disk_full refusals",
    "quota_exceeded refusals",
  ];
  // No seed fixes the races, so now and then one misses a rare event.
  for (let seed = 1; seed <= 4 && unseen.length > 0; seed++) {
    const counts = await simulate(seed, STEPS);
    unseen = unseen.filter((event) => !counts[event]);
  }
  assert.deepEqual(unseen, []);
});

/** Makes commits leave out `method` for the keys of one family. */
function skip(method: "set" | "sum", family: string): Sabotage {
  return ({ checks, writes }) => ({
    checks,
    writes: writes.filter(({ type, key }) =>
      type !== method || key[0] !== family
    ),
  });
}

const PLANTED: Record<string, [Sabotage, complaint: RegExp]> = {
  "a write that is acknowledged but not made": [
    skip("set", "weapons"),
    /the weapon "Mark \d+" was acknowledged, but is lost/,
  ],
  "a total that is not kept": [
    skip("sum", "counters"),
    /counters\/\w+: is 0/,
  ],
  "a run that nothing will close": [
    skip("set", "jobs"),
    /a run never ended/,
  ],
};

for (const [fault, [sabotage, complaint]] of Object.entries(PLANTED)) {
  Deno.test(`the simulation catches ${fault}`, async () => {
    await assert.rejects(simulate(1, 6, sabotage), complaint);
  });
}
