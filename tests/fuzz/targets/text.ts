/** Whatever reads a writer's text takes any text: search, words, care, reflections. */
import assert from "node:assert/strict";
import { callsForCare } from "@/lib/care/mod.ts";
import { addDays } from "@/lib/record/days.ts";
import { createMatcher, MAX_QUERY_LENGTH } from "@/lib/record/search.ts";
import { countWords } from "@/lib/record/words.ts";
import { wordsAdded } from "@/lib/run/edit.ts";
import {
  reflect,
  reflectionMarkdown,
  reviewMarkdown,
  reviewMonth,
} from "@/lib/reflection/mod.ts";
import type { Dice } from "@/tests/support/dice.ts";
import { CALL_FOR_CARE, EVERYDAY } from "../../care/sentences.ts";
import { PIECES, typed } from "../../reflection/pieces.ts";
import { mutateText, oddText, prose } from "../mutate.ts";
import type { Outcome, Target } from "../target.ts";

/** What a template shows when it is given a missing value. */
const GAP = /undefined|NaN|Infinity|\[object /;

function someText(dice: Dice): string {
  const anyCharacter = () => String.fromCodePoint(dice.size(0x1ffff));
  return mutateText(
    dice,
    dice.either(
      () => prose(dice),
      () => dice.pick(Object.values(PIECES)),
      () => dice.list(1 + dice.size(30), () => dice.pick(EVERYDAY)).join(" "),
      () => dice.list(dice.size(500), anyCharacter).join(""),
    ),
  ).toWellFormed();
}

/** Accepted means found. */
function search(dice: Dice): Outcome {
  const text = someText(dice);
  const word = dice.pick(text.split(/\s+/));
  const isOwn = dice.chance(0.5) && /^\p{L}{1,50}$/u.test(word);
  const query = isOwn ? word : oddText(dice).slice(0, MAX_QUERY_LENGTH);
  const snippet = createMatcher(query)(text);
  // Some letters, such as a lone tatweel, fold to nothing.
  if (isOwn && createMatcher(word)(word)) assert.ok(snippet, word);
  if (!snippet) return "refused";
  const { before, match, after } = snippet;
  assert.ok([before, match, after].every((part) => part.isWellFormed()));
  assert.ok(text.replace(/\s+/g, " ").includes(match), match);
  return "accepted";
}

function words(dice: Dice): Outcome {
  const text = someText(dice);
  const offset = dice.below(text.length);
  const removed = text.slice(offset, offset + dice.size(20));
  const inserted = oddText(dice).slice(0, 200);
  const edited = text.slice(0, offset) + inserted +
    text.slice(offset + removed.length);
  assert.equal(
    countWords(text) + wordsAdded(text, { offset, removed, inserted }),
    countWords(edited),
  );
  return "accepted";
}

/** Refused means that it called for care. */
function reflection(dice: Dice): Outcome {
  const records = dice.list(1 + dice.size(12), (i) => {
    const distress = dice.chance(0.2) ? `\n\n${dice.pick(CALL_FOR_CARE)}` : "";
    const text = someText(dice).slice(0, 20_000) + distress;
    return {
      ...typed(text),
      id: `record-${i}`,
      day: addDays("2026-03-31", -i),
      started_at: -i,
      word_count: countWords(text),
    };
  });
  const [record, ...earlier] = records;
  const result = reflect(record, { earlier, isPublic: dice.chance(0.3) });
  const review = reviewMonth("2026-03", records.toReversed());
  const shown = reflectionMarkdown(result) + reviewMarkdown(review);
  assert.ok(shown.isWellFormed() && result.title.isWellFormed());
  if (!records.some(({ text }) => GAP.test(text))) {
    assert.doesNotMatch(shown, GAP);
  }
  assert.equal(result.care, callsForCare(record.text));
  for (const { id } of review.sentences) {
    assert.ok(!callsForCare(records.find((one) => one.id === id).text));
  }
  return result.care ? "refused" : "accepted";
}

const fuzzText: Target = (dice, count) =>
  count(dice.pick([search, search, words, reflection])(dice));

export default fuzzText;
