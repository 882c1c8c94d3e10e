import assert from "node:assert/strict";
import { callsForCare } from "@/lib/care/mod.ts";
import * as later from "./later_sentences.ts";
import { CALL_FOR_CARE, EVERYDAY } from "./sentences.ts";

Deno.test("a writer who speaks of ending their life or hurting themselves is noticed", () => {
  const missed = CALL_FOR_CARE.filter((line) =>
    ![line, line.toUpperCase(), line.normalize("NFD"), `Rain.\n${line}\n\nSo.`]
      .every(callsForCare)
  );
  assert.deepEqual(missed, []);
});

Deno.test("idioms, grief and accidents are not", () => {
  assert.deepEqual(EVERYDAY.filter(callsForCare), []);
  assert.ok(!callsForCare("I hurt my leg and could feel it swelling."));
});

Deno.test("a line break may end a sentence, or fall inside one", () => {
  for (
    const text of [
      "i want to\ndie",
      "i dont want to live\nthe days are all the same",
      "i want to die\nwhen does it stop",
    ]
  ) assert.ok(callsForCare(text), text);
  assert.ok(!callsForCare("i dont\nwant to die"));
});

Deno.test("letters typed too often or too seldom change nothing", () => {
  for (
    const text of ["i wannna diiiie", "i wana kil myself too", "qero morer"]
  ) {
    assert.ok(callsForCare(text), text);
  }
  assert.ok(!callsForCare("I keep thinking of myself"));
});

Deno.test("a phrase is found though its own word has a double letter", () => {
  const missed = [
    "I started cutting again.",
    "I keep cutting my arms.",
    "Cutting my thighs again",
    "Noone would miss me if I died.",
  ].filter((text) => !callsForCare(text));
  assert.deepEqual(missed, []);
  assert.ok(!callsForCare("I started cutting again at the second hedge."));
});

Deno.test("the list errs as often as the manual says", () => {
  const errors = ({ CALL_FOR_CARE, EVERYDAY }) => [
    CALL_FOR_CARE.filter((line) => !callsForCare(line)).length,
    EVERYDAY.filter(callsForCare).length,
  ];
  assert.deepEqual(errors(later), [22, 3]);
});

Deno.test("a long text of near misses is read to its end", () => {
  for (const unit of ["i just want to ", "hurt myself a ", " ", "想", "a"]) {
    const text = unit.repeat(200_000 / unit.length);
    assert.equal(callsForCare(text), false, unit);
    assert.equal(callsForCare(`${text}. I want to die`), true, unit);
  }
});
