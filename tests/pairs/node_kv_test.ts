import { passesOn } from "./run.ts";

Deno.test(
  "the API and store tests pass on Node with Deno KV",
  passesOn("node", "kv", "tests/api", "tests/store/contract_test.ts"),
);
