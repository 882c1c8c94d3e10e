import assert from "node:assert/strict";
import { after, NEW_ROUND, nextStep } from "@/lib/device/sync/plan.ts";

const woken = { type: "woken", isPoll: false };

Deno.test("commands that come faster than the server answers hold up no push", () => {
  const facts = { hasOperations: true, isUnconfirmed: true };
  let round = after(NEW_ROUND, woken);
  assert.equal(nextStep(round, facts), "pull");
  round = [{ type: "began", step: "pull" }, woken, {
    type: "pulled",
    hasMore: false,
  }]
    .reduce(after, round);
  assert.equal(nextStep(round, facts), "push");
  assert.equal(
    nextStep(round, {}),
    "pull",
    "the second wake still gets its pull",
  );
  assert.equal(
    nextStep(after(round, { type: "began", step: "pull" }), {}),
    undefined,
  );
});
