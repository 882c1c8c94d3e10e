import { ON_EVERY_PAIR, passesOn } from "./run.ts";

Deno.test(
  "the API, store and format tests pass on Node with Deno KV",
  passesOn("node", "kv", ...ON_EVERY_PAIR),
);
