import assert from "node:assert/strict";
import { clipQuotes } from "@/lib/server/model/quotes.ts";

const SOURCE = "one two three four five six seven eight nine ten eleven";

Deno.test("eight copied words stand, and a ninth is cut", () => {
  const eight = "You say “Two, three four five six seven eight nine” twice.";
  assert.equal(clipQuotes(eight, SOURCE), eight);
  assert.equal(
    clipQuotes(`“${SOURCE}”, then *${SOURCE.toUpperCase()}*.`, SOURCE),
    "“one two three four five six seven eight…”, then " +
      "*ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT…*.",
  );
});

Deno.test("unspaced scripts are cut by the character", () => {
  const source = "我又回到这里，门还是关着的。";
  assert.equal(
    clipQuotes(`「${source}」`, source),
    "「我又回到这里，门还…。」",
  );
});
