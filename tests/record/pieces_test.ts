import assert from "node:assert/strict";
import { endingOf, latestUnfinished, parseGoal } from "@/lib/record/pieces.ts";
import { pieceMarkdown } from "@/lib/transfer/piece_markdown.ts";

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

Deno.test("a piece's Markdown has its name on one line, and its texts as written", () => {
  assert.equal(
    pieceMarkdown("A [door]\n# ajar", ["\n\n  Indented *so*.\n", "End."]),
    "# A \\[door\\] \\# ajar\n\n  Indented *so*.\n\nEnd.\n",
  );
  assert.equal(pieceMarkdown(null, ["Only."]), "Only.\n");
});

Deno.test("home offers the latest piece that has not met its goal", () => {
  const short = { id: "short", words: 500, goal_words: 500 };
  const long = { id: "long", words: 900, goal_words: 50_000 };
  const open = { id: "open", words: 20, goal_words: null };
  assert.equal(latestUnfinished([short, long, open]), long);
  assert.equal(latestUnfinished([short, open, long]), open);
  assert.equal(latestUnfinished([short]), undefined);
});
