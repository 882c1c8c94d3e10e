import assert from "node:assert/strict";
import { Dice } from "@/tests/support/dice.ts";
import { Postgres, postgresTest } from "@/tests/support/postgres.ts";
import { killRepeatedly } from "./kills.ts";

Deno.test("on a file, no kill, stop or freeze loses a write or a run", async () => {
  const fates = ["killed", "stopped", "frozen"];
  const { rounds, records, pauses } = await killRepeatedly(fates, new Dice(1));
  assert(rounds === 3 && records > 0 && pauses > 0);
});

postgresTest("on PostgreSQL, no kill loses a write or a run", async () => {
  await using postgres = await Postgres.start();
  const fates = ["killed", "killed"];
  const { rounds } = await killRepeatedly(fates, new Dice(2), postgres.url);
  assert.equal(rounds, 2);
});
