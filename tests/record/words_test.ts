import assert from "node:assert/strict";
import fc from "fast-check";
import { findEdit, shiftOffset, wordsAdded } from "@/lib/run/edit.ts";
import { sentenceAt } from "@/lib/record/sentences.ts";
import { countCjkCharacters, countWords } from "@/lib/record/words.ts";

const COUNTS = {
  "wait—no, stay": 3,
  "wait — no, stay": 3,
  "wait--no": 2,
  "my mother-in-law's well-worn coat": 4,
  "3.14 1,000 10:30": 3,
  "... --- !!!": 0,
  "-dash first": 2,
  "今天天气很好": 3,
  "오늘 날씨가 좋다": 3,
  "שלום עולם.": 2,
  "“Café,” she said 🙂": 3,
  "": 0,
  "https://example.com/a/b?c=1": 1,
  "zoe@example.com": 1,
  "Zoe.Smith@Mail.Example.com www.Example.com": 2,
  "example.com?a=1&b=2 example.com:8080/a": 2,
  "don´t don`t don‘t f*ck Leser*innen": 5,
  "*so* it.is?No": 3,
  "U.S.A.": 1,
  "e.g.": 1,
  "see (www.example.org/a_b#c), or zoe.b+diary@mail.example.co.uk.": 4,
  "https://example.com/a—then lunch": 3,
  "a Ph.D. in R&D at 9 a.m. on 12/25/2026": 9,
  "It ended.Then yes,no and/or...maybe": 8,
  "cafe\u0301 l’été ❤️": 2,
  "我用iPhone写": 4,
  "コーヒーを飲む": 3,
};

for (const [text, words] of Object.entries(COUNTS)) {
  Deno.test(`"${text}" has ${words} words`, () =>
    assert.equal(countWords(text), words));
}

Deno.test("Chinese is also counted in characters", () => {
  assert.equal(countCjkCharacters("今天天气很好。ok"), 6);
});

Deno.test("a megabyte with no break in it is counted", () => {
  assert.ok(countWords("今天天气很好".repeat(55_000)) > 150_000);
  for (const unit of ["a", "a.", "a-", "a://", "1,"]) {
    assert.ok(countWords(unit.repeat(250_000)) < 1000, unit);
  }
});

const text = fc.string({
  unit: fc.constantFrom(..."ab -:1'.\n今天。", "🙂", "://", "@"),
  maxLength: 24,
});

Deno.test("recounting only an edit agrees with counting it all", () => {
  fc.assert(
    fc.property(text, text, text, text, (head, removed, inserted, tail) => {
      const before = head + removed + tail;
      const added = wordsAdded(before, {
        offset: head.length,
        removed,
        inserted,
      });
      assert.equal(
        countWords(before) + added,
        countWords(head + inserted + tail),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("the edit found always turns one text into the other", () => {
  fc.assert(
    fc.property(text, text, fc.nat(), (before, after, caret) => {
      const { offset, removed, inserted } = findEdit(
        before,
        after,
        caret % (after.length + 1),
      );
      assert.equal(before.slice(offset, offset + removed.length), removed);
      assert.equal(
        before.slice(0, offset) + inserted +
          before.slice(offset + removed.length),
        after,
      );
    }),
    { seed: 1, numRuns: 1000 },
  );
});

Deno.test("the caret says which of two equal letters went", () => {
  assert.equal(findEdit("hello", "helo", 2).offset, 2);
  assert.equal(findEdit("hello", "helo", 3).offset, 3);
});

Deno.test("places move with an edit, and erased ones close up", () => {
  const edit = { offset: 4, removed: "bad", inserted: "good" };
  assert.deepEqual([2, 4, 6, 7, 10].map((at) => shiftOffset(at, edit)), [
    2,
    4,
    4,
    8,
    11,
  ]);
});

Deno.test("the sentence at a place is the one being written", () => {
  const piece = "One thing. Then another.\n\nThe last";
  assert.deepEqual(
    [0, 10, 14, 26, 999].map((offset) => sentenceAt(piece, offset)),
    ["One thing.", "One thing.", "Then another.", "Then another.", "The last"],
  );
});
