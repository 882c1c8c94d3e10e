import assert from "node:assert/strict";
import type { Sabotage } from "./connection.ts";
import { simulate } from "./simulation.ts";

const STEPS = 90;

Deno.test("what was acknowledged survives faults, crashes and clock jumps", async () => {
  const counts = await simulate(1, STEPS);
  const mustHappen = [
    ...["lost", "unanswered", "late", "resent"].map((f) => `${f} commits`),
    ...["records", "chunks"].map((what) => `acknowledged ${what}`),
    "crashes",
    "clock jumps",
    "ankys read",
  ];
  assert.deepEqual(mustHappen.filter((event) => !counts[event]), []);
});

/** Makes commits leave out `method` for the keys of one family. */
function skip(method: "set" | "sum", family: string): Sabotage {
  return (op) => {
    const original = Reflect.get(op, method).bind(op);
    Reflect.set(op, method, (key: Deno.KvKey, ...rest: unknown[]) => {
      return key[0] === family ? op : original(key, ...rest);
    });
  };
}

const PLANTED: Record<string, [Sabotage, steps: number, complaint: RegExp]> = {
  "a write that is acknowledged but not made": [
    skip("set", "weapons"),
    15,
    /the weapon "Mark \d+" was acknowledged, but is lost/,
  ],
  "a total that is not kept": [
    skip("sum", "counters"),
    5,
    /counters\/\w+: is 0/,
  ],
  "a run that nothing will close": [
    skip("set", "jobs"),
    5,
    /a run never ended/,
  ],
};

for (const [fault, [sabotage, steps, complaint]] of Object.entries(PLANTED)) {
  Deno.test(`the simulation catches ${fault}`, async () => {
    await assert.rejects(simulate(1, steps, sabotage), complaint);
  });
}
