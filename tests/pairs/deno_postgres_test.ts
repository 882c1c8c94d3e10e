import { postgresTest } from "@/tests/support/postgres.ts";
import { passesOn } from "./run.ts";

postgresTest(
  "the API and store tests pass on Deno with PostgreSQL",
  passesOn("deno", "postgres", "tests/api", "tests/store/contract_test.ts"),
);

postgresTest(
  "the simulation passes on PostgreSQL",
  passesOn("deno", "postgres", "tests/simulation"),
);
