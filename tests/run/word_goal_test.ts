import assert from "node:assert/strict";
import { readoutOf } from "@/lib/device/writing/readout.ts";
import { rangeRules, wordRules } from "@/lib/run/rules.ts";
import { targetIn } from "@/lib/run/target.ts";
import { Typist } from "./typist.ts";

const NINE = "one two three four five six seven eight nine ";

Deno.test("no pause ends a run with a goal in words, whose fuse burns by them", () => {
  const { draft } = new Typist(wordRules(10)).type(NINE).wait(86_400_000);
  const { phase, ending, fuse, wordsLeft } = readoutOf(draft, 86_400_000);
  assert.deepEqual([phase, ending, fuse, wordsLeft], [
    "live",
    undefined,
    0.1,
    1,
  ]);
});

Deno.test("a goal once met stays met, and a pause then seals the run", () => {
  const typist = new Typist(wordRules(10)).type(NINE).wait(60_000).type("ten");
  for (let i = 0; i < 9; i++) typist.erase();
  const { draft } = typist;
  assert.deepEqual([draft.run.phase, draft.run.ending], [
    "completed",
    undefined,
  ]);
  assert.equal(readoutOf(draft, 0).fuse, 0);
  typist.wait(30_100);
  assert.equal(draft.run.ending, "silence");
  const { word_count, target_words, target_seconds, duration_seconds } = draft
    .fields();
  assert.deepEqual([word_count, target_words, target_seconds], [8, 10, 0]);
  assert.ok(duration_seconds >= 60 && duration_seconds < 70);
});

Deno.test("an address gives a goal of 10 to 20,000 words, or the reason why not", () => {
  for (
    const [query, words] of [["w=10", 10], ["?w=20000", 20_000], [
      "w=+1,667",
      1667,
    ]]
  ) {
    assert.deepEqual(targetIn(query), { rules: wordRules(words) });
  }
  for (const bad of ["9", "20001", "", "7.5e2", "-50", "1,6", "many"]) {
    const { rules, problem } = targetIn(`w=${bad}`);
    assert.equal(rules.targetMs, 600_000);
    assert.match(problem, /10 to 20,000 words/);
  }
  assert.match(targetIn("t=60&w=50").problem, /both/);
  assert.equal(targetIn("piece=a"), undefined);
});

const isSealedAfter = (typist, ms) =>
  typist.wait(ms).draft.run.ending !== undefined;

Deno.test("after the goal, a pause in mid-sentence seals nothing for 30 s", () => {
  const tails = [
    "and",
    "and ",
    "so,",
    "but…",
    "but...",
    "see Dr. ",
    "e.g.",
    "by J.",
    "at 3.",
    "a line\n",
    "そして、",
  ];
  for (const tail of tails) {
    const typist = new Typist(wordRules(10)).type(`${NINE}ten. ${tail}`);
    assert.equal(isSealedAfter(typist, 30_000), false, tail);
    assert.equal(isSealedAfter(typist, 1), true, tail);
  }
});

Deno.test("after the goal, 3 s at the end of a sentence seal the run", () => {
  for (const tail of [".", "? ", "!”", ".)\n", "。", "؟", " in 1999."]) {
    const typist = new Typist(wordRules(10)).type(`${NINE}ten${tail}`);
    assert.equal(isSealedAfter(typist, 3000), false, tail);
    assert.equal(isSealedAfter(typist, 1), true, tail);
  }
});

Deno.test("a sentence that is being changed higher up is not finished", () => {
  const typist = new Typist(wordRules(10)).type(`${NINE}ten.`);
  const change = { text: `Now ${NINE}ten.`, caret: 4, inputType: "insertText" };
  typist.draft.change(change, typist.now);
  assert.equal(isSealedAfter(typist, 29_000), false);
});

Deno.test("a clock that runs out in mid-sentence leaves 30 s too", () => {
  const typist = new Typist(rangeRules(60)).type("I think that");
  assert.equal(isSealedAfter(typist, 88_000), false);
  assert.equal(isSealedAfter(typist, 2000), true);
});
