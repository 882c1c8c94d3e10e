/** How the end differs from the start. Both are a third of the words. */
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import { PERSONS, TENSES } from "../text/lexicon.ts";
import { lengthOf, ownPlaces, type Sentence } from "../text/prose.ts";
import { times } from "../wording.ts";
import { unit } from "./voice.ts";

/** Below this, a third of the text is too little to compare. */
const MIN_WORDS = 90;
const OBJECTS: Record<string, string> = { I: "me", we: "us", you: "you" };
const TENSE_NAMES: Record<string, string> = {
  was: "past",
  is: "present",
  will: "future",
};

interface Shift {
  name: string;
  opening: number;
  closing: number;
  /** Its first word in the last third. */
  arrival: number;
}

/** One group of words that all but leaves, and one that takes its place. */
function handover(
  analysis: Analysis,
  groups: Record<string, Set<string>>,
): [falling: Shift, rising: Shift] | undefined {
  const { words, language } = analysis;
  if (language !== "english" || words.length < MIN_WORDS) return undefined;
  const third = Math.floor(words.length / 3);

  const shifts = Object.entries(groups).map(([name, keys]) => {
    const own = ownPlaces(analysis, keys);
    const closing = own.filter((at) => at >= words.length - third);
    return {
      name,
      opening: own.filter((at) => at < third).length,
      closing: closing.length,
      arrival: closing.reduce((a, b) => Math.min(a, b), Infinity),
    };
  });
  // It must be a habit of that third: a few words in thousands are chance.
  const floor = Math.max(5, third * 0.025);
  const falling = shifts.find(({ opening, closing }) =>
    opening >= Math.max(floor, closing * 4)
  );
  const rising = shifts.find(({ opening, closing }) =>
    closing >= Math.max(floor, opening * 4)
  );
  return falling && rising && [falling, rising];
}

const changeOfPerson: Finder = (analysis) => {
  const [falling, rising] = handover(analysis, PERSONS) ?? [];
  if (!falling || !rising) return undefined;
  const { quote } = analysis;
  return {
    // A diary moves between "we" and "I" all the time, so one of them must be absent.
    weight: rising.name === "you" || rising.opening === 0 ? 1.7 : 0,
    paragraph:
      `You begin with “${falling.name}” and end with “${rising.name}”. Counting all its forms, and leaving out speech, “${rising.name}” comes ${
        times(rising.closing)
      } in the last third and ${
        rising.opening ? times(rising.opening) : "not at all"
      } in the first. You can hear it in ${quote.around(rising.arrival)}`,
    question: `What had to be written before ${quote.from(rising.arrival, 8)}?`,
    title: `from ${OBJECTS[falling.name]} to ${OBJECTS[rising.name]}`,
    at: [rising.arrival],
    subject: rising.name,
  };
};

const changeOfTense: Finder = (analysis) => {
  const [falling, rising] = handover(analysis, TENSES) ?? [];
  if (!falling || !rising) return undefined;
  const [from, to] = [TENSE_NAMES[falling.name], TENSE_NAMES[rising.name]];
  const { quote } = analysis;
  return {
    // To start from now and then tell what happened is what every diary does.
    weight: to === "past" || rising.closing < 8 || falling.closing > 1
      ? 0
      : 1.3,
    paragraph:
      `You start in the ${from} tense and finish in the ${to}. By the last third you are writing ${
        quote.around(rising.arrival)
      }`,
    question: `What took you from the ${from} to ${
      quote.around(rising.arrival, 10)
    }?`,
    title: `from ${falling.name} to ${rising.name}`,
    at: [rising.arrival],
  };
};

const changeOfBreath: Finder = (analysis) => {
  const { sentences, words, quote } = analysis;
  const third = words.length / 3;
  // Dialogue is short whoever writes it, and so is a heading.
  const spoken = words.filter(({ isSpoken }) => isSpoken).length;
  const whole = sentences.filter(({ stop }) => stop);
  const opening = whole.filter(({ first }) => first < third);
  const closing = whole.filter(({ end }) => end > third * 2);
  if (
    Math.min(opening.length, closing.length) < 4 ||
    whole.length < sentences.length - 1 || spoken > words.length / 20
  ) return undefined;
  const mean = (some: Sentence[]) =>
    Math.round(some.reduce((sum, one) => sum + lengthOf(one), 0) / some.length);
  const [before, after] = [mean(opening), mean(closing)];
  const { first: at } = closing.reduce((a, b) =>
    Math.abs(lengthOf(b) - after) < Math.abs(lengthOf(a) - after) ? b : a
  );
  return {
    weight: weigh(Math.abs(Math.log(after / before)), Math.log(3)),
    paragraph: `Your sentences ${
      after < before ? "shorten" : "lengthen"
    } as you go, from about ${before} ${
      unit(analysis)
    }s in the first third to ${after} in the last. One of those is ${
      quote.from(at)
    }`,
    question: `What had changed by the time you wrote ${quote.from(at, 10)}?`,
    at: [at],
  };
};

const fullCircle: Finder = ({ subjects, sentences, words, quote }) => {
  if (words.length < MIN_WORDS || sentences.length < 6) return undefined;
  const opened = Math.min(30, sentences[0].end);
  const closing = Math.max(words.length - 30, sentences.at(-1)!.first);
  const subject = subjects.find(({ places, kind }) =>
    kind === "thing" && places[0] < opened && places.at(-1)! >= closing &&
    places.every((i) =>
      (i < opened || i >= closing) && words[i].key === words[places[0]].key
    )
  );
  if (!subject) return undefined;
  const [first, last] = [subject.places[0], subject.places.at(-1)!];
  const name = quote.phrase({ first: last, end: last + subject.stems.length });
  return {
    weight: 1.9,
    paragraph:
      `You end where you began. ${name} is in your first sentence, is absent from the whole middle, and returns in your last: ${
        quote.around(last)
      }`,
    question: `What is different about ${name} the second time round?`,
    title: `${subject.label} at both ends`,
    at: [first, last],
    subject: subject.stems.join(" "),
  };
};

export const ARC: Finder[] = [
  changeOfPerson,
  changeOfTense,
  changeOfBreath,
  fullCircle,
];
