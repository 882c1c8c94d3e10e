/** How the writer stands to what they say: owing, wanting, asking, feeling. */
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import { FIRST_PERSON } from "../text/lexicon.ts";
import { DARK_FEELINGS, type Marker, tallyMarkers } from "../text/markers.ts";
import {
  isQuestion,
  lengthOf,
  sentenceOf,
  type Span,
  wordsIn,
} from "../text/prose.ts";
import { capital, listed, place, times } from "../wording.ts";

const IS_DARK = new RegExp(` (${DARK_FEELINGS})$`);

export function perHundred({ words }: Analysis, count: number): number {
  // A floor, or three of anything in a short text would look like a habit.
  return count * 100 / Math.max(200, words.length);
}

export function commonest({ quote }: Analysis, markers: Marker[]): string {
  return listed(
    tallyMarkers(markers).slice(0, 3).map(([marker, count]) =>
      `${quote.phrase(marker)} ${times(count)}`
    ),
  );
}

/** Up to three, each from a sentence of its own, and no two alike. */
function sideBySide(
  { words, quote }: Analysis,
  markers: Marker[],
): [string[], number[]] {
  const bySentence = new Map(
    markers.toReversed().map(({ first }) => [words[first].sentence, first]),
  );
  const lines = new Map(
    [...bySentence.values()].slice(0, 3).reverse().map((
      first,
    ) => [quote.from(first, 20), first]),
  );
  return [[...lines.keys()], [...lines.values()]];
}

const dutyAndWish: Finder = (analysis) => {
  const { markers, quote } = analysis;
  const [duty, wish] = [markers("duty"), markers("wish").at(-1)];
  if (duty.length < 3 || duty.length < markers("wish").length * 2) {
    return undefined;
  }
  const last = duty.at(-1)!.first;
  return {
    weight: weigh(perHundred(analysis, duty.length), 0.6),
    paragraph: `Words of obligation come ${times(duty.length)}, led by ${
      commonest(analysis, duty)
    }. ${
      wish
        ? `Among them stands a wish: ${quote.from(wish.first)}`
        : `The last is ${quote.from(last)}`
    }`,
    question: `Would ${
      quote.from(last, 12)
    } still be true if it began with “I want”?`,
    title: "more should than want",
    at: [wish?.first ?? last],
    subject: duty[0].key,
  };
};

const wishing: Finder = (analysis) => {
  const wishes = analysis.markers("wish");
  const [lines, at] = sideBySide(analysis, wishes);
  if (lines.length < 2) return undefined;
  return {
    weight: 0.8 + lines.length * 0.25,
    paragraph: `${
      analysis.pick(
        "Here are things you want, set side by side:",
        "Lifted out of the rest, your wishes read:",
      )
    } ${lines.join(" ")}`,
    question: `What would be the first small step towards ${
      analysis.quote.from(at.at(-1)!, 14)
    }?`,
    at,
    subject: wishes[0].key,
  };
};

const rules: Finder = (analysis) => {
  const [lines, at] = sideBySide(analysis, analysis.markers("rule"));
  if (lines.length < 2) return undefined;
  return {
    weight: 0.7 + lines.length * 0.25,
    paragraph:
      `More than once you speak of yourself in terms of always or never: ${
        lines.join(" ")
      }`,
    question: `Can you think of one exception to ${
      analysis.quote.from(at.at(-1)!, 12)
    }?`,
    at,
  };
};

/** A statement with "isn't it?" on its end. */
function isTag({ words }: Analysis, { end }: Span): boolean {
  return words[end - 2].opensClause || words[end - 1].opensClause;
}

const asking: Finder = (analysis) => {
  const { sentences, words, quote, pick } = analysis;
  const questions = sentences.filter((sentence) =>
    isQuestion(sentence) && !words[sentence.end - 1].isSpoken
  );
  // A question put to a reader is conversation, and a short one a mannerism.
  const last = questions.findLast((sentence) =>
    lengthOf(sentence) > 3 && lengthOf(sentence) < 33 &&
    !wordsIn(analysis, sentence).some(({ key, isSpoken }) =>
      isSpoken || /^you/.test(key)
    ) && !isTag(analysis, sentence)
  );
  if (!last) return undefined;
  const isEnd = last.end === words.length;
  const isOfSelf = wordsIn(analysis, last).some(({ key }) =>
    FIRST_PERSON.has(key)
  );
  const isOnly = analysis.text.split(/[?？؟]+/).length === 2 &&
    sentences.length > 11;
  const isOpen =
    /^(what|why|how|who|where|when)$/.test(words[last.first].key) ||
    analysis.language !== "english";
  if (isEnd ? !isOfSelf && !isOpen : !isOfSelf || !isOnly) return undefined;
  const asked = quote.upTo(last.end - 1);
  return {
    weight: 1.1 + (isEnd && isOfSelf ? 0.6 : 0),
    paragraph: isEnd
      ? `You end on a question: ${asked}`
      : `You ask a single question, ${
        place(last.first / words.length)
      }: ${asked} What follows it is ${quote.from(last.end, 18)}`,
    question: pick(
      `You asked it yourself: ${asked} What is the shortest honest answer?`,
      `Who else could answer ${asked} and what would they say?`,
    ),
    title: isEnd ? "ending on a question" : undefined,
    at: [last.first],
  };
};

const mixedFeelings: Finder = (analysis) => {
  const { markers, words, quote } = analysis;
  const [first, ...others] = markers("feeling");
  const last = others.findLast(({ key }) =>
    IS_DARK.test(key) !== IS_DARK.test(first.key)
  );
  if (!last) return undefined;
  const [from, to] = [first, last].map(({ end }) => words[end - 1].key);
  const isTogether = words[first.first].sentence === words[last.first].sentence;
  return {
    weight: 2,
    paragraph: `You call yourself both “${from}” and “${to}”. ${
      isTogether
        ? `They share a sentence: ${quote.around(first.first)}`
        : `First: ${quote.around(first.first)} Later: ${
          quote.around(last.first)
        }`
    }`,
    question: `What lies between ${quote.phrase(first)} and ${
      quote.phrase(last)
    }?`,
    title: `${from} and ${to}`,
    at: [first.first, last.first],
    subject: to,
  };
};

const lateFeeling: Finder = ({ markers, words, quote }) => {
  const [marker] = markers("feeling");
  if (!marker || words.length < 150) return undefined;
  const share = marker.first / words.length;
  if (share < 0.58) return undefined;
  const { key } = words[marker.end - 1];
  return {
    weight: share,
    paragraph: `The word “${key}”, said of yourself, comes ${place(share)}: ${
      quote.around(marker.first)
    }`,
    question: `What would you have written if you had started at ${
      quote.phrase(marker)
    }?`,
    title: `the way to ${key}`,
    at: [marker.first],
    subject: key,
  };
};

const admission: Finder = (analysis) => {
  const { markers, words, quote, pick } = analysis;
  const marker = [...markers("regret"), ...markers("admission")]
    .find(({ first, end }) => sentenceOf(analysis, first).end - end > 2);
  if (!marker || words.length < 100) return undefined;
  return {
    weight: 1.35,
    paragraph: `${capital(place(marker.first / words.length))}, ${
      quote.phrase(marker)
    } marks one sentence off from those around it: ${
      quote.around(marker.first)
    }`,
    question: pick(
      `What would come next if you began tomorrow with ${
        quote.from(marker.first, 14)
      }?`,
      `How long had you known ${quote.from(marker.first, 14)}?`,
    ),
    at: [marker.first],
  };
};

export const STANCE: Finder[] = [dutyAndWish, wishing, rules, asking];
export const FEELING: Finder[] = [mixedFeelings, lateFeeling, admission];
