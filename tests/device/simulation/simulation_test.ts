import assert from "node:assert/strict";
import { bundleDevice } from "./bundle.ts";
import { simulate } from "./world.ts";

/** The last is one that once lost a key. */
const SEEDS = [...Array(150).keys(), 301];
/** The seeds are fixed, so each bug is caught at the same one every time. */
const MOST_SEEDS_FOR_A_BUG = 2000;

const BUGS = {
  "a restore goes unnoticed": [
    "sync/pull.ts",
    "if (page.is_from_start) await doubtEverything(writing);",
    "",
  ],
  "a restored record beats its deletion": [
    "sync/merge.ts",
    "if (rankOf(local) > rankOf(remote)) return ours;",
    "",
  ],
  "a pull overwrites a newer observation": [
    "sync/merge.ts",
    "row.observed_at <= theirs.observed_at",
    "true",
  ],
  "a late answer settles a newer operation": [
    "sync/push.ts",
    "?.nonce !== nonce",
    "?.id !== id",
  ],
  "a request does not name its author": [
    "platform/api.ts",
    'userId ? { "x-firewriter-user": userId } : {}',
    "{}",
  ],
  "a run has no spare key": [
    "keys/encrypt.ts",
    "{ ...encrypted, spares: [spare.identity] }",
    "encrypted",
  ],
  "an ended login drops the last copy": [
    "identity/leaving.ts",
    "has_everything && isAway()",
    "isAway()",
  ],
  "a dead tab's run is never sealed": [
    "identity/refresh.ts",
    "await sealOrphans(replica)",
    "await Promise.resolve()",
  ],
};

Deno.test("whatever goes wrong, every run is everywhere once, with its author", async () => {
  const loadDevice = await bundleDevice();
  for (const seed of SEEDS) {
    await simulate(seed, loadDevice).catch((cause) => {
      throw new Error(`deno task simulate:devices ${seed} 1`, { cause });
    });
  }
});

for (const [name, bug] of Object.entries(BUGS)) {
  Deno.test(`the simulation of devices notices when ${name}`, async () => {
    const loadDevice = await bundleDevice(bug);
    await assert.rejects(async () => {
      for (let seed = 0; seed < MOST_SEEDS_FOR_A_BUG; seed++) {
        await simulate(seed, loadDevice);
      }
    }, assert.AssertionError);
  });
}
