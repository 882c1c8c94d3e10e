import assert from "node:assert/strict";
import { callsForCare } from "@/lib/care/mod.ts";
import { CALL_FOR_CARE, EVERYDAY } from "./sentences.ts";

Deno.test("a writer who speaks of ending their life or hurting themselves is noticed", () => {
  assert.deepEqual(CALL_FOR_CARE.filter((text) => !callsForCare(text)), []);
});

Deno.test("idioms, grief and accidents are not", () => {
  assert.deepEqual(EVERYDAY.filter(callsForCare), []);
});
