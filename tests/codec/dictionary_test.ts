import assert from "node:assert/strict";
import { deflateRaw } from "@/lib/codec/mod.ts";
import { toDictionary } from "@/scripts/dictionary/phrases.ts";
import { trainDictionary } from "@/scripts/train_dictionary.ts";
import { generatedProse } from "@/tests/support/samples.ts";
import { utf8 } from "./support.ts";

const wordCount = (phrase) => phrase.split(/[ ¶]/).length;

Deno.test("the released dictionary is 32 KB of phrases of four words at most", async () => {
  const lines = await Deno.readTextFile(
    new URL(import.meta.resolve("@/lib/codec/english_1.txt")),
  );
  assert.equal(Math.max(...lines.trim().split("\n").map(wordCount)), 4);
  assert.equal(Math.ceil(utf8(toDictionary(lines)).length / 1024), 32);
});

Deno.test("training keeps what texts share, without names, refused words or one text's own", () => {
  const prose = generatedProse(16_000);
  const shared =
    " Then Marguerite told the idiot about the lighthouse keeper and his dog."
      .repeat(30);
  const texts = [0, 1, 2].map((i) =>
    prose.slice(i * 5000, (i + 1) * 5000) + shared
  );
  texts[0] += " xylophone".repeat(200);
  const phrases = trainDictionary(texts, 3000);
  const dictionary = toDictionary(phrases.join("\n"));
  assert.ok(utf8(dictionary).length <= 3000);
  assert.ok(phrases.every((phrase) => wordCount(phrase) <= 4));
  assert.match(dictionary, /lighthouse/);
  assert.match(dictionary, /groceries/);
  assert.doesNotMatch(dictionary, /Marguerite|idiot|xylophone/);
  const unseen = prose.slice(15_000);
  assert.ok(
    deflateRaw(unseen, { dictionary }).length <
      deflateRaw(unseen).length * 0.97,
  );
});
