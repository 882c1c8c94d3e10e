/** `deno task simulate [SEED] [STEPS]` */
import { simulate } from "./simulation.ts";

const [seed = Date.now() % 1_000_000, steps = 5000] = Deno.args.map(Number);
if (![seed, steps].every((n) => Number.isSafeInteger(n) && n >= 0)) {
  console.error("Usage: deno task simulate [SEED] [STEPS], both whole numbers");
  Deno.exit(2);
}

console.log(`Seed ${seed}, ${steps} steps`);
const counts = await simulate(seed, steps);
for (const event of Object.keys(counts).sort()) {
  console.log(`${String(counts[event]).padStart(8)} ${event}`);
}
console.log("Every invariant held.");
