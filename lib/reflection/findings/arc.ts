/** How the end differs from the start. Both are a third of the words. */
import { PERSONS, TENSES } from "../lexicon.ts";
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import type { Sentence } from "../prose.ts";
import type { Topic } from "../repeats.ts";
import { counted, place, times } from "../wording.ts";
import { asNoun, named } from "./returns.ts";

/** Below this, a third of the text is too little to compare. */
const MIN_WORDS = 90;

const OBJECTS: Record<string, string> = {
  I: "me",
  we: "us",
  you: "you",
  he: "him",
  she: "her",
};

interface Shift {
  name: string;
  opening: number;
  closing: number;
  /** Its first word in the last third. */
  arrival: number;
}

function unit({ language }: Analysis): string {
  return language === "unspaced" ? "character" : "word";
}

function lastLine({ quote, words }: Analysis): string {
  return quote.upTo(words.length - 1);
}

/** The group of words that falls most, and the one that rises most. */
function shiftOf(
  { words }: Analysis,
  groups: Record<string, Set<string>>,
): [falling: Shift, rising: Shift] {
  const third = Math.floor(words.length / 3);
  const [opening, closing] = [words.slice(0, third), words.slice(-third)];
  const shifts = Object.entries(groups).map(([name, keys]) => ({
    name,
    opening: opening.filter(({ key }) => keys.has(key)).length,
    closing: closing.filter(({ key }) => keys.has(key)).length,
    arrival: words.length - third +
      closing.findIndex(({ key }) => keys.has(key)),
  })).sort((a, b) => rise(a) - rise(b));
  return [shifts[0], shifts[shifts.length - 1]];
}

/** The change in standard deviations, were the words to fall at random. */
function rise({ opening, closing }: Shift): number {
  return (closing - opening) / Math.sqrt(closing + opening + 1);
}

const changeOfSubject: Finder = (analysis) => {
  const { topics, words, pick } = analysis;
  if (words.length < MIN_WORDS) return undefined;
  const half = words.length / 2;
  const best = (isIn: (topic: Topic) => boolean) => {
    const found = topics.filter((t) => t.places.length > 2 && isIn(t));
    return found.find(({ article }) => article) ?? found[0];
  };
  const early = best(({ places }) => places.at(-1)! < half * 1.1);
  const late = best(({ places }) => places[0] > half * 0.9);
  if (!early || !late || late.places[0] < early.places[0]) return undefined;
  const [from, to] = [named(analysis, early), named(analysis, late)];
  const [earlyCount, lateCount] = [early.places.length, late.places.length];
  const arrival = place(late.places[0] / words.length);
  const entrance = analysis.quote.around(late.places[0]);
  return {
    weight: weigh((earlyCount + lateCount) / words.length ** 0.4, 0.55),
    paragraph: pick(
      `The text changes its subject. ${from} comes ${
        times(earlyCount)
      } and is then gone; ${to} arrives ${arrival} and comes ${
        times(lateCount)
      }. It enters with ${entrance}`,
      `You set out with ${from} (${times(earlyCount)}) and finish with ${to} (${
        times(lateCount)
      }), a word that first turns up ${arrival}: ${entrance}`,
    ),
    question: pick(
      `What does ${from} have to do with ${to}?`,
      `Did you need ${from} to get to ${to}?`,
    ),
    title: `from ${asNoun(early) ?? early.key} to ${late.key}`,
    at: late.places[0],
    subject: late.key,
  };
};

const changeOfPerson: Finder = (analysis) => {
  if (analysis.language !== "english") return undefined;
  const [falling, rising] = shiftOf(analysis, PERSONS);
  // Pronouns come in clumps, so a long text must show a larger change.
  const notable = Math.max(1.8, Math.log10(analysis.words.length) - 0.4);
  if (rise(rising) < notable) return undefined;
  const name = `“${rising.name}”`;
  const line = analysis.quote.around(rising.arrival);
  const fading = rise(falling) < -1.5
    ? `, while “${falling.name}” falls from ${falling.opening} to ${falling.closing}`
    : "";
  return {
    weight: weigh(rise(rising), notable) + (fading ? 0.3 : 0),
    paragraph: analysis.pick(
      `Who the sentences are about changes. Counting all its forms, ${name} goes from ${rising.opening} in the first third to ${rising.closing} in the last${fading}. You can hear it in ${line}`,
      `${name} moves in. Its forms come ${
        times(rising.closing)
      } in the last third, against ${
        rising.opening || "none"
      } in the first${fading}: ${line}`,
    ),
    question: rising.name === "you"
      ? "Who is “you” by the end?"
      : `What had to be written before ${name} could take over?`,
    title: fading
      ? `from ${OBJECTS[falling.name]} to ${OBJECTS[rising.name]}`
      : undefined,
    at: rising.arrival,
  };
};

const changeOfTense: Finder = (analysis) => {
  if (analysis.language !== "english") return undefined;
  const [falling, rising] = shiftOf(analysis, TENSES);
  if (rise(rising) < 1.5 || rise(falling) > -1.5) return undefined;
  const tense = (name: string) =>
    ({ was: "past", is: "present" })[name] ?? "future";
  const [from, to] = [tense(falling.name), tense(rising.name)];
  return {
    weight: weigh(rise(rising) - rise(falling), 3),
    paragraph:
      `The text moves from the ${from} towards the ${to}. Between its first third and its last, words like “${falling.name}” go from ${falling.opening} to ${falling.closing}, and words like “${rising.name}” from ${rising.opening} to ${rising.closing}. It closes on ${
        lastLine(analysis)
      }`,
    question: `What took you from the ${from} to the ${to}?`,
    title: `from ${falling.name} to ${rising.name}`,
    at: analysis.words.length - 1,
  };
};

const changeOfBreath: Finder = (analysis) => {
  const { sentences, words } = analysis;
  const third = words.length / 3;
  const opening = sentences.filter(({ first }) => first < third);
  const closing = sentences.filter(({ end }) => end > third * 2);
  if (sentences.length < 9) return undefined;
  const mean = (some: Sentence[]) =>
    Math.round((some[some.length - 1].end - some[0].first) / some.length);
  const [before, after] = [mean(opening), mean(closing)];
  const isShorter = after < before;
  return {
    weight: weigh(Math.abs(Math.log(after / before)), Math.log(1.6)),
    paragraph: `Your sentences ${
      isShorter ? "shorten" : "lengthen"
    } as you go, from about ${before} ${
      unit(analysis)
    }s in the first third to ${after} in the last. The final one is ${
      lastLine(analysis)
    }`,
    question: isShorter
      ? "What could you say in short sentences that the long ones did not?"
      : "What were you writing about when the full stops thinned out?",
    title: `the sentences grow ${isShorter ? "shorter" : "longer"}`,
    at: words.length - 1,
  };
};

const fullCircle: Finder = (analysis) => {
  const { topics, words, quote } = analysis;
  if (words.length < MIN_WORDS) return undefined;
  const edge = Math.min(40, words.length * 0.12);
  const topic = topics.find(({ places, article }) =>
    article && places[0] < edge && places.at(-1)! > words.length - edge &&
    places.every((i) => i < words.length * 0.25 || i > words.length * 0.8)
  );
  if (!topic) return undefined;
  const name = named(analysis, topic);
  const last = topic.places[topic.places.length - 1];
  return {
    weight: 1.9,
    paragraph:
      `You end where you began. The word ${name} is in the opening lines, is absent from the whole middle, and returns in ${
        quote.around(last)
      }`,
    question: `What is different about ${name} the second time round?`,
    title: `${asNoun(topic)} at both ends`,
    at: last,
    subject: topic.key,
  };
};

const oneBreath: Finder = (analysis) => {
  const { sentences, words, quote } = analysis;
  const lengthOf = ({ first, end }: Sentence) => end - first;
  const longest = sentences.reduce((a, b) => lengthOf(b) > lengthOf(a) ? b : a);
  const length = lengthOf(longest);
  const usual = (words.length - length) / Math.max(1, sentences.length - 1);
  if (length < 60) return undefined;
  return {
    weight: Math.min(1.8, weigh(length / Math.max(usual, 12), 4)),
    paragraph: `One stretch runs for about ${
      counted(Math.round(length / 10) * 10, unit(analysis))
    } without a full stop. It sets out with ${
      quote.from(longest.first, 9)
    } and comes to rest on ${quote.upTo(longest.end - 1, 9)}`,
    question: "If you gave that stretch one full stop, where would it go?",
    title: "all in one breath",
    at: longest.first,
  };
};

/** True of any text, so it is only said when nothing else stands out. */
const firstAndLast: Finder = (analysis) => {
  if (analysis.sentences.length < 2) return undefined;
  return {
    weight: 0.8,
    paragraph: `You began with ${analysis.quote.from(0, 14)} You ended with ${
      lastLine(analysis)
    }`,
    question: analysis.pick(
      "Could you have written the last line first?",
      "If the last line were tomorrow’s first, what would come next?",
    ),
    at: analysis.words.length - 1,
  };
};

export const ARC: Finder[] = [
  changeOfSubject,
  changeOfPerson,
  changeOfTense,
  changeOfBreath,
  fullCircle,
  oneBreath,
  firstAndLast,
];
