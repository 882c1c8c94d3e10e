import assert from "node:assert/strict";
import { reviewChunk } from "@/lib/server/agents/run/hints.ts";

/** The hint codes of the last chunk. */
function codesAfter(...chunks) {
  const last = chunks.reduce(
    ({ prints }, text) => reviewChunk(text, prints),
    { prints: "" },
  );
  return last.hints.map(({ code }) => code);
}

Deno.test("numbered chunks and timestamps get their hint", () => {
  for (
    const text of ["Chunk 12: on", "3. I go on", "#4 more", "[5/9] x", "7"]
  ) {
    assert.deepEqual(codesAfter(text), ["numbered"], text);
  }
  for (
    const text of [
      "2026-03-15T21:16:28Z",
      "[04:12] still here",
      "t=12s going",
      "90 seconds in and",
    ]
  ) assert.deepEqual(codesAfter(text), ["timestamp"], text);
});

Deno.test("prose that holds numbers gets none", () => {
  for (
    const text of [
      "3 times I started this sentence",
      "2.5 metres of rope",
      "she rang at 10:30 and I let it ring",
      "part of me wants to stop",
    ]
  ) assert.deepEqual(codesAfter(text), [], text);
});

Deno.test("a repeat is caught by its opening or its ending", () => {
  const first = "I keep coming back to the same closed door";
  const between = "something else altogether happens here";
  for (
    const again of [
      first.toUpperCase(),
      "I keep coming back to nothing",
      "and so, back to the same closed door.",
    ]
  ) assert.deepEqual(codesAfter(first, between, again), ["repeat"], again);
  assert.deepEqual(codesAfter(first, "I keep coming up short"), []);
  assert.deepEqual(codesAfter("我又回到这里", "我又回到这里"), ["repeat"]);
});
