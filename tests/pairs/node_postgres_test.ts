import { postgresTest } from "@/tests/support/postgres.ts";
import { ON_EVERY_PAIR, passesOn } from "./run.ts";

postgresTest(
  "the API, store and format tests pass on Node with PostgreSQL",
  passesOn("node", "postgres", ...ON_EVERY_PAIR),
);
