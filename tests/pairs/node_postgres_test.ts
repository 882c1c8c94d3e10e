import { postgresTest } from "@/tests/support/postgres.ts";
import { passesOn } from "./run.ts";

postgresTest(
  "the API and store tests pass on Node with PostgreSQL",
  passesOn("node", "postgres", "tests/api", "tests/store/contract_test.ts"),
);
