/** Phrases and words that return. A subject's own name is not among them. */
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import { isColouring, usesOf } from "../text/colouring.ts";
import { FIRST_PERSON, FUNCTION_WORDS, setOf } from "../text/lexicon.ts";
import { closesClause, keysOf } from "../text/prose.ts";
import type { Repeat } from "../text/repeats.ts";
import { groupsOf } from "../text/subjects.ts";
import { listed, spread, times } from "../wording.ts";

/** Words that only tie nouns together: with no others, a phrase names a thing. */
const TIES = setOf(
  "the a an my our his her their its your of in on at to and from with for by into this that",
);

/** Repeated openings that are more than this many words apart are not heard as a rhythm. */
const BEAT_WORDS = 50;

/** A word or phrase as the writer spelled it, away from a sentence's capital. */
function named(
  analysis: Analysis,
  { places, length }: Omit<Repeat, "key">,
): string {
  const first = places.find((i) => !analysis.words[i].opensClause) ?? places[0];
  return analysis.quote.phrase({ first, end: first + length });
}

function isRefrain(
  { words, language }: Analysis,
  { places, length }: Repeat,
): boolean {
  if (places.some((first) => words[first].isSpoken)) return false;
  const own = words.slice(places[0], places[0] + length);
  if (language !== "english") return places.length > 2 && length > 2;
  const hasName = own.some(({ isCapital, key }, i) =>
    i > 0 && isCapital && !FIRST_PERSON.has(key)
  );
  const isOfSelf = own.some(({ key }) => FIRST_PERSON.has(key));
  const isApart = places.at(-1)! - places[0] > words.length / 4;
  const isStatement = own.some(({ key }) =>
    FUNCTION_WORDS.has(key) && !TIES.has(key)
  );
  return !hasName && isStatement && length > 2 &&
    (places.length > 2 || (isApart && length > (isOfSelf ? 4 : 5)));
}

const refrain: Finder = (analysis) => {
  const { phrases, words, quote, pick, language } = analysis;
  const phrase = phrases.find((phrase) => isRefrain(analysis, phrase));
  if (!phrase) return undefined;
  const { places, length, key } = phrase;
  const name = named(analysis, phrase);
  const [first, last] = [places[0], places.at(-1)!];
  const context = (i: number) =>
    closesClause(analysis, i + length - 1)
      ? quote.upTo(i + length - 1, 16)
      : quote.from(i, 16);
  const bare = (i: number) => context(i).toLowerCase().replace(/\P{L}/gu, "");
  const hasChanged = bare(first) !== bare(last) && last - first > length + 2 &&
    !(analysis.isPublic && length > 4);
  const size = language === "unspaced" ? length * 0.8 : length;
  return {
    weight: Math.min(
      places.length * 0.75,
      weigh(places.length * size / Math.sqrt(words.length), 0.28),
    ),
    paragraph: [
      pick(
        `${name} comes ${times(places.length)}, ${
          spread(places, words.length)
        }.`,
        `You wrote ${name} ${times(places.length)}, ${
          spread(places, words.length)
        }.`,
      ),
      hasChanged
        ? `The first time it is ${context(first)} The ${
          places.length > 2 ? "last" : "second"
        } time it is ${context(last)}`
        : "",
    ].join(" "),
    question: pick(
      `If you wrote ${name} one more time, what would come after it?`,
      `Did ${name} mean the same the last time as the first?`,
      `What would you have written if ${name} had not been allowed?`,
    ),
    title: places.length > 2 ? key : undefined,
    subject: key,
    at: places.slice(0, 20),
  };
};

const favouriteWord: Finder = (analysis) => {
  const { words, quote, pick, language } = analysis;
  if (language !== "english") return undefined;
  const [found] = [...analysis.places].filter(([stem, { length }]) =>
    length > 2 && isColouring(stem)
  )
    .map(([stem, places]) => {
      const uses = usesOf(analysis, stem);
      const share = uses.length / Math.sqrt(Math.max(300, words.length));
      return {
        stem,
        places,
        uses,
        weight: weigh(share, isColouring(stem) === "common" ? 0.2 : 0.125),
      };
    }).filter(({ uses }) => uses.length > 2).sort((a, b) =>
      b.weight - a.weight
    );
  if (!found) return undefined;
  const { stem, places, uses, weight } = found;
  const name = named(analysis, { places, length: 1 });
  const examples = uses.slice(0, 5).map(quote.phrase);
  return {
    weight: Math.min(2, weight),
    paragraph: `${pick(`You reach for ${name}`, `The word ${name} slips in`)} ${
      times(places.length)
    }, as in ${listed(examples)}.`,
    question: `What would you have put in ${
      examples.at(-1)
    } if you could not have had ${name}?`,
    subject: stem,
  };
};

/** Openings such as "It was" are too common for their repetition to mean anything. */
const UNHEARD =
  /^(the|an?|it|there|this|and|but|in|on|at|to|of|as) |^\S+ (of|was|were|is|are|am|had|have|has|the|an?|said|did|do|will|would)$/;

/** Sentences or clauses, close together, that set out with the same two words. */
const drumbeat: Finder = (analysis) => {
  const { words, language, quote } = analysis;
  if (language !== "english") return undefined;
  const starts = words.map((_, at) => at).filter((at) =>
    words[at].opensClause && !words[at].isSpoken &&
    FUNCTION_WORDS.has(words[at].key) &&
    !closesClause(analysis, at) && !closesClause(analysis, at + 1)
  );
  const [places] = groupsOf(starts, (at) => [words[at].key, words[at + 1].key])
    .filter((same) =>
      same.length > 2 &&
      !UNHEARD.test(keysOf(analysis, { first: same[0], end: same[0] + 2 }))
    )
    .filter((same) => same.at(-1)! - same[0] < same.length * BEAT_WORDS)
    .sort((a, b) => b.length - a.length);
  if (!places) return undefined;
  const at = places.slice(-3);
  const lines = at.map((first, i) =>
    quote.from(first, Math.min(14, (at[i + 1] ?? Infinity) - first))
  );
  if (new Set(lines).size < 3) return undefined;
  const name = quote.phrase({ first: at[0], end: at[0] + 2 });
  return {
    weight: Math.min(1.4, 0.8 + places.length * 0.1),
    paragraph: `You set out with ${name} ${
      times(places.length)
    }, like a drumbeat: ${lines.join(" ")}`,
    question: `What would the next one have been, after ${lines.at(-1)}?`,
    at,
    subject: keysOf(analysis, { first: at[0], end: at[0] + 2 }),
  };
};

export const RETURNS: Finder[] = [refrain, favouriteWord, drumbeat];
