/** `deno task simulate:devices [FIRST_SEED] [SEEDS]`. One seed alone is traced. */
import { bundleDevice } from "./bundle.ts";
import { simulate } from "./world.ts";

const [first = 0, seeds = 1000] = Deno.args.map(Number);
const loadDevice = await bundleDevice();
let failures = 0;
for (let seed = first; seed < first + seeds; seed++) {
  await simulate(seed, loadDevice, seeds === 1 ? console.log : undefined).catch(
    (error) => {
      failures++;
      console.log(`Seed ${seed}: ${seeds === 1 ? error.stack : error.message}`);
    },
  );
}
console.log(`${seeds - failures} of ${seeds} seeds held.`);
Deno.exit(failures > 0 ? 1 : 0);
