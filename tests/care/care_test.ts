import assert from "node:assert/strict";
import { callsForCare } from "@/lib/care/mod.ts";
import * as later from "./later_sentences.ts";
import { CALL_FOR_CARE, EVERYDAY } from "./sentences.ts";
import * as unseen from "./unseen_sentences.ts";

Deno.test("a writer who speaks of ending their life or hurting themselves is noticed", () => {
  const missed = CALL_FOR_CARE.filter((line) =>
    ![line, line.toUpperCase(), line.normalize("NFD"), `Rain.\n${line}\n\nSo.`]
      .every(callsForCare)
  );
  assert.deepEqual(missed, []);
});

Deno.test("idioms, grief and accidents are not", () => {
  assert.deepEqual(EVERYDAY.filter(callsForCare), []);
});

Deno.test("the list errs as often as the manual says", () => {
  const errors = ({ CALL_FOR_CARE, EVERYDAY }) => [
    CALL_FOR_CARE.filter((line) => !callsForCare(line)).length,
    EVERYDAY.filter(callsForCare).length,
  ];
  assert.deepEqual(errors(later), [4, 1]);
  assert.deepEqual(errors(unseen), [12, 3]);
});

Deno.test("a long text of near misses is read to its end", () => {
  for (const unit of ["i just want to ", "hurt myself a ", " ", "想", "a"]) {
    const text = unit.repeat(200_000 / unit.length);
    assert.equal(callsForCare(text), false, unit);
    assert.equal(callsForCare(`${text}. I want to die`), true, unit);
  }
});
