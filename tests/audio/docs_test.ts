import assert from "node:assert/strict";
import { runExamples } from "../support/doc_examples.ts";

Deno.test("the examples in docs/audio.md run, and print what they say", async () => {
  assert.ok(await runExamples("audio") >= 5);
});
