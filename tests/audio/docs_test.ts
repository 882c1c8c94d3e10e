import assert from "node:assert/strict";
import { runExamples } from "../support/doc_examples.ts";
import { testBank } from "./test_bank.ts";

Deno.test("the examples in docs/audio.md run, and print what they say", async () => {
  const count = await runExamples("audio", {
    setUp:
      `const sf2Bytes = Uint8Array.fromBase64("${testBank().toBase64()}");`,
    // The one that needs a browser is the path that the cadence takes.
    skips: (code) => code.includes("AudioContext"),
  });
  assert.ok(count >= 5);
});
