import { postgresTest } from "@/tests/support/postgres.ts";
import { ON_EVERY_PAIR, passesOn } from "./run.ts";

postgresTest(
  "the API, store and format tests pass on Deno with PostgreSQL",
  passesOn("deno", "postgres", ...ON_EVERY_PAIR),
);

postgresTest(
  "the simulation passes on PostgreSQL",
  passesOn("deno", "postgres", "tests/simulation"),
);
