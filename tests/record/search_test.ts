import assert from "node:assert/strict";
import fc from "fast-check";
import { createMatcher, MAX_QUERY_LENGTH } from "@/lib/record/search.ts";

for (
  const [query, text, match] of [
    ["cafe", "Un CAFÉ noir", "CAFÉ"],
    ["CAFÉ", "a cafe", "cafe"],
    ["café", "cafe\u0301 au lait", "cafe\u0301"],
    ["strasse", "die Straße", "Straße"],
    ["straße", "DIE STRASSE", "STRASSE"],
    ["lodz", "w Łódź", "Łódź"],
    ["coeur", "mon Cœur", "Cœur"],
    ["istanbul", "İstanbul", "İstanbul"],
    ["viet", "tiếng Việt", "Việt"],
    ["οδος", "Η ΟΔΌΣ", "ΟΔΌΣ"],
    ["еж", "Ёж", "Ёж"],
    ["שלום", "שָׁלוֹם עולם", "שָׁלוֹם"],
    ["don't", "I don’t", "don’t"],
    ["天气", "今天天气很好", "天气"],
    ["abc", "全角ＡＢＣ", "ＡＢＣ"],
    ["날씨", "오늘 날씨가".normalize("NFD"), "날씨".normalize("NFD")],
    ["🙂", "fine 🙂", "🙂"],
    ["a.*[b", "see a.*[b here", "a.*[b"],
    ["door blue", "a blue front door", "door"],
    ['"blue door"', "the blue\n door", "blue door"],
    ['"blue door"', "a blue front door", undefined],
    ["door red", "a blue front door", undefined],
    ["a.c", "abc", undefined],
    ["か", "がっこう", undefined],
    ["  ", "anything at all", undefined],
  ]
) {
  Deno.test(`searching ${JSON.stringify(text)} for ${query}`, () => {
    assert.equal(createMatcher(query)(text)?.match, match);
  });
}

Deno.test("a snippet is one line, cut at spaces and never in an emoji", () => {
  const { before, after } = createMatcher("needle")(
    `${"straw\n".repeat(50)}needle ${"🙂".repeat(100)}`,
  );
  assert.match(before, /^…(straw )+$/);
  assert.match(after, /^ (🙂)+…$/u);
});

Deno.test("any query is taken literally, and finds itself", () => {
  const ascii = fc.string().filter((query) => /[^\s"]/.test(query));
  fc.assert(
    fc.property(ascii, fc.string({ unit: "binary" }), (query, anything) => {
      createMatcher(anything)(query);
      assert.ok(createMatcher(query)(`so ${query.toUpperCase()} it is`));
    }),
    { seed: 6 },
  );
});

Deno.test("a query past the limit is refused by name", () => {
  assert.ok(createMatcher("a".repeat(MAX_QUERY_LENGTH))("a".repeat(200)));
  assert.throws(() => createMatcher("a".repeat(101)), /at most 100 characters/);
});
