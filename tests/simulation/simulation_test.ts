import assert from "node:assert/strict";
import type { Sabotage } from "./connection.ts";
import { simulate } from "./simulation.ts";

/** No seed fixes the races, so the run is long enough for each event to come many times. */
const STEPS = 400;

Deno.test("what was acknowledged survives faults, crashes and clock jumps", async () => {
  const expected = [
    ...["lost", "unanswered", "late", "resent"].map((f) => `${f} commits`),
    ...["records", "chunks"].map((what) => `acknowledged ${what}`),
    "crashes",
    "clock jumps",
    "ankys read",
    "flipped bits",
    "mended records",
    "freezes",
    "full disks",
    "paused runs read",
    "disk_full refusals",
    "quota_exceeded refusals",
  ];
  const counts = await simulate(1, STEPS);
  assert.deepEqual(expected.filter((event) => !counts[event]), []);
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
  "a change that the feed is not told of": [
    ({ checks, writes }) => ({
      checks,
      writes: writes.some(({ key }) => key[0] === "weapons")
        ? writes.filter(({ key }) => key[0] !== "feeds" && key[0] !== "changes")
        : writes,
    }),
    /the feed missed a change/,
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

for (
  const [fault, [sabotage, complaint]] of Object.entries(PLANTED)
) {
  Deno.test(`the simulation catches ${fault}`, async () => {
    await assert.rejects(simulate(1, 6, sabotage), complaint);
  });
}
