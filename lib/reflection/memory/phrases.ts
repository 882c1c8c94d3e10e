/** A turn of phrase that the writer has used before. */

import { isColouring } from "../text/colouring.ts";
import { mix } from "../text/hash.ts";
import {
  CONNECTIVES,
  EMPTY_NOUNS,
  FIRST_PERSON,
  FUNCTION_WORDS,
} from "../text/lexicon.ts";

import {
  closesClause,
  type Prose,
  sentenceOf,
  type Span,
  substanceOf,
  wordsIn,
} from "../text/prose.ts";
import { counted } from "../wording.ts";
import type { DatedProse } from "./entry.ts";
import {
  FIRST_RECORDS,
  LONG_ENTRY,
  MILESTONES,
  type Recollector,
  sourceOf,
} from "./past.ts";

const MEASURE =
  /^(feet|inches|miles|o'clock|hundred|thousand|height)$|^(twen|thir|for|fif)ty/;
const [SHORTEST_PHRASE, LONGEST_PHRASE] = [3, 12];

/** One place where an earlier record has the same words as the run. */
interface Match {
  entry: DatedProse;
  at: number;
  length: number;
}

/** For each word of the run, the longest match that each record has from there. */
function matchesOf(run: Prose, past: DatedProse[]): Map<number, Match[]> {
  // Three words as a small integer. A false match fails below, at its first word.
  const opening = ({ words }: Prose, at: number) =>
    mix(mix(mix(0, words[at].hash), words[at + 1].hash), words[at + 2].hash) >>
    2;
  const starts = new Map<number, number>();
  for (let at = run.words.length - SHORTEST_PHRASE; at >= 0; at--) {
    starts.set(opening(run, at), at);
  }
  const matches = new Map<number, Match[]>();
  for (const entry of past) {
    const { words } = entry;
    const best = new Map<number, Match>();
    for (let at = 0; at <= words.length - SHORTEST_PHRASE; at++) {
      const first = starts.get(opening(entry, at));
      if (first === undefined) continue;
      let length = 0;
      const goesOn = (
        word = words[at + length],
        own = run.words[first + length],
      ) =>
        word && word.key === own?.key && !word.isSpoken && !own.isSpoken &&
        (length === 0 || !(word.opensClause || own.opensClause));
      while (length < LONGEST_PHRASE && goesOn()) length++;
      if (length > (best.get(first)?.length ?? SHORTEST_PHRASE - 1)) {
        best.set(first, { entry, at, length });
      }
    }
    for (const [first, match] of best) {
      matches.get(first)?.push(match) ?? matches.set(first, [match]);
    }
  }
  return matches;
}

/** How unlikely it is that this writer should put these words together twice. */
function rarityOf(run: Prose, past: DatedProse[], span: Span): number {
  const words = wordsIn(run, span);
  const hasName = words.some(({ isCapital, opensClause, key }) =>
    isCapital && !opensClause && !FIRST_PERSON.has(key)
  );
  const last = words.at(-1)!.key;
  const isCut = run.language === "english"
    ? CONNECTIVES.has(last) ||
      /^(and|of|that|to|was|is|had|about)$/.test(words[0].key) ||
      !(closesClause(run, span.end - 1) ||
        FUNCTION_WORDS.has(run.words[span.end].key) || words.length > 4)
    : substanceOf(last, run.language) < 0.5;
  // Without a stop it is a heading or a farewell.
  const isFormula =
    !sentenceOf(run, span.first).stop && run.sentences.length > 3 ||
    /^(yours|with|love)$/.test(
      run.words[sentenceOf(run, span.first).first].key,
    );
  // "The kitchen table" is a thing's name, and "the famous valley" a habit.
  const isThing = words.length === 3 && words[0].key === "the" &&
    !isColouring(words[1].stem);
  if (
    hasName || isCut || isFormula || isThing ||
    words.some(({ key }) => MEASURE.test(key))
  ) return 0;
  return words.reduce((sum, { key, stem }) => {
    const substance = EMPTY_NOUNS.has(stem)
      ? 0.45
      : substanceOf(key, run.language);
    if (substance < 1) return sum + substance;
    // A long word is rarer than a short one, unless it is this writer's daily fare.
    const share = past.filter(({ places }) => places.has(stem)).length /
      Math.max(20, past.length);
    return sum + Math.min(1.3, 0.45 + key.length * 0.1) * (1 - share / 2);
  }, 0);
}

export const saidBefore: Recollector = (analysis, past) => {
  let best:
    | { first: number; length: number; same: Match[]; weight: number }
    | undefined;
  for (const [first, matches] of matchesOf(analysis, past)) {
    for (let length = SHORTEST_PHRASE; length <= LONGEST_PHRASE; length++) {
      const same = matches.filter((match) => match.length >= length);
      if (same.length === 0) break;
      // A long entry that has only yesterday's words goes on with yesterday's story.
      if (
        same.at(-1)!.entry === past[0] && analysis.words.length > LONG_ENTRY
      ) break;
      // What is in nearly every record is a greeting or a signature.
      if (same.length > Math.max(8, past.length * 0.7)) continue;
      const rarity = rarityOf(analysis, past, { first, end: first + length });
      const isNews = same.length === 1 ||
        MILESTONES.includes(same.length + 1) || past.length <= FIRST_RECORDS;
      const weight = Math.min(
        isNews ? 2.2 : 0.9,
        rarity * Math.sqrt(Math.min(4, same.length)) / 2.2,
      );
      const isPhrase = rarity >= (same.length > 2 ? 1.1 : 1.6) &&
        (length > 3 || (same.length > 1 && analysis.language === "english"));
      if (isPhrase && weight > (best?.weight ?? 0)) {
        best = { first, length, same, weight };
      }
    }
  }
  const oldest = best?.same.at(-1);
  if (!best || !oldest) return undefined;
  const { first, length, same, weight } = best;
  const phrase = analysis.quote.phrase({ first, end: first + length });
  const source = sourceOf(oldest.entry, analysis);
  return {
    weight,
    paragraph: `You have written ${phrase} before${
      same.length > 1
        ? `, in ${counted(same.length, "other record")} going back to`
        : ", on"
    } ${source.date}. Then it was ${
      oldest.entry.quote.around(oldest.at)
    } Here it is ${analysis.quote.around(first)}`,
    question: analysis.pick(
      `What brought ${phrase} back to you?`,
      `Where did you first pick up ${phrase}?`,
    ),
    at: [first],
    subject: wordsIn(analysis, { first, end: first + length }).map(({ stem }) =>
      stem
    ).join(" "),
    source,
  };
};
