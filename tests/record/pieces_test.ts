import assert from "node:assert/strict";
import {
  endingOf,
  latestUnfinished,
  parseGoal,
  wordsADay,
} from "@/lib/record/pieces.ts";

Deno.test("a goal is read as people type it", () => {
  const spellings = ["50000", " 50,000 ", "50.000", "50 000", "50\u202f000"];
  for (const typed of [...spellings, "50’000", "５００００"]) {
    assert.equal(parseGoal(typed), 50_000, typed);
  }
  assert.equal(parseGoal(" "), null);
  assert.equal(parseGoal("10,000,000"), 10_000_000);
  for (const typed of ["0", "-5", "1.5", "1e3", "many", "10000001"]) {
    assert.throws(() => parseGoal(typed), /whole number of words/, typed);
  }
});

Deno.test("a text's ending is a few whole lines, words or characters", () => {
  assert.equal(endingOf("\nShort.\n\n"), "Short.");
  assert.equal(endingOf("1\n2\n\n3\n4\n5"), "3\n4\n5");
  assert.match(endingOf("harbour ".repeat(99)), /^…(harbour ){29}harbour$/);
  assert.match(endingOf("🔥".repeat(999) + "."), /^…🔥{119}\.$/u);
});

Deno.test("the words a day that a date takes count today", () => {
  const piece = { words: 100, goal_words: 1100, goal_date: "2026-03-03" };
  assert.deepEqual(
    ["01", "03", "04"].map((day) => wordsADay(piece, `2026-03-${day}`)),
    [334, 1000, undefined],
  );
});

Deno.test("home offers the latest piece that has not met its goal", () => {
  const short = { id: "short", words: 500, goal_words: 500 };
  const long = { id: "long", words: 900, goal_words: 50_000 };
  const open = { id: "open", words: 20, goal_words: null };
  assert.equal(latestUnfinished([short, long, open]), long);
  assert.equal(latestUnfinished([short, open, long]), open);
  assert.equal(latestUnfinished([short]), undefined);
});
