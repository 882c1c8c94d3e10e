/** `deno task kill [ROUNDS] [MINUTES] [SEED]`: half on a file, half on PostgreSQL. */
import { MINUTE_MS } from "@/lib/record/time.ts";
import { Dice } from "@/tests/support/dice.ts";
import { Postgres } from "@/tests/support/postgres.ts";
import { killRepeatedly, randomFates } from "./kills.ts";

const [rounds = 1000, minutes = Infinity, seed = Date.now() % 1_000_000] = Deno
  .args.map(Number);
if (!(rounds >= 2 && minutes > 0 && Number.isSafeInteger(seed))) {
  console.error("Usage: deno task kill [ROUNDS] [MINUTES] [SEED], all numbers");
  Deno.exit(2);
}

function* announced(name, fates) {
  let round = 0;
  for (const fate of fates) {
    yield fate;
    if (++round % 50 === 0) console.log(`${name}: ${round} rounds`);
  }
}

function fail(error) {
  Deno.exitCode = 1;
  return error;
}

console.log(`Seed ${seed}, ${rounds} rounds`);
const dice = new Dice(seed);
const until = Date.now() + minutes * MINUTE_MS;
await using postgres = await Postgres.start();
const stores = Object.entries({ file: undefined, PostgreSQL: postgres.url });
await Promise.all(stores.map(async ([name, url]) => {
  const fates = announced(name, randomFates(dice.fork(), rounds / 2, until));
  console.log(name, await killRepeatedly(fates, dice.fork(), url).catch(fail));
}));
if (!Deno.exitCode) {
  console.log("Every acknowledged write and every live run was found.");
}
