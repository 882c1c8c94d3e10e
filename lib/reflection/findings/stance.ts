/** Findings about the writer's attitude: duties, wishes, questions and feelings. */
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import { FIRST_PERSON } from "../text/lexicon.ts";
import { DARK_FEELINGS, type Marker, tallyMarkers } from "../text/markers.ts";
import {
  isQuestion,
  lengthOf,
  type Prose,
  type Sentence,
  sentenceOf,
  type Span,
  wordsIn,
} from "../text/prose.ts";
import { capital, listed, place, times } from "../wording.ts";

const IS_DARK = new RegExp(` (${DARK_FEELINGS})$`);

export function perHundred({ words }: Analysis, count: number): number {
  // Count at least 200 words, or three uses in a short text would look like a habit.
  return count * 100 / Math.max(200, words.length);
}

export function commonest({ quote }: Analysis, markers: Marker[]): string {
  return listed(
    tallyMarkers(markers).slice(0, 3).map(([marker, count]) =>
      `${quote.phrase(marker)} ${times(count)}`
    ),
  );
}

const dutyAndWish: Finder = (analysis) => {
  const { markers, quote } = analysis;
  const [duty, wish] = [markers("duty"), markers("wish").at(-1)];
  if (duty.length < 3 || duty.length < markers("wish").length * 2) {
    return undefined;
  }
  const last = duty.at(-1)!.first;
  return {
    weight: weigh(perHundred(analysis, duty.length), wish ? 0.6 : 0.9),
    paragraph: `Words of obligation come ${times(duty.length)}, ${
      tallyMarkers(duty).length > 1
        ? `led by ${commonest(analysis, duty)}`
        : `always as ${quote.phrase(duty[0])}`
    }. ${
      wish
        ? `Beside them stands a wish: ${quote.from(wish.first)}`
        : `The last is ${quote.from(last)}`
    }`,
    question: `Would ${quote.from(last, 12)} still be true as a wish?`,
    title: "more should than want",
    at: [wish?.first ?? last],
    subject: duty[0].key,
  };
};

/** A statement with "isn't it?" or "or should I say…?" on its end. */
function isTag({ words }: Prose, { first, end }: Span): boolean {
  return words[first].key === "or" ||
    words.slice(first + 1, end).some(({ opensClause, key }, i, rest) =>
      opensClause && (key === "or" || i >= rest.length - 2)
    );
}

/** A question put to a reader is conversation, and a short one a mannerism. */
export function isSelfAddressed(prose: Prose, sentence: Sentence): boolean {
  return isQuestion(sentence) && lengthOf(sentence) > 3 &&
    lengthOf(sentence) < 33 && !isTag(prose, sentence) &&
    !wordsIn(prose, sentence).some(({ key, isSpoken }) =>
      isSpoken || /^you/.test(key)
    );
}

const asking: Finder = (analysis) => {
  const { sentences, words, quote, pick } = analysis;
  const last = sentences.findLast((one) => isSelfAddressed(analysis, one));
  if (!last) return undefined;
  const isEnd = last.end === words.length;
  const isOfSelf = analysis.language !== "english" ||
    wordsIn(analysis, last).some(({ key }) => FIRST_PERSON.has(key));
  const isOnly = analysis.text.split(/[?？؟]+/).length === 2 &&
    sentences.length > 5;
  const isOpen = /^(what|why|how|who|where|when)$/.test(words[last.first].key);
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

const admission: Finder = (analysis) => {
  const { markers, words, quote, pick } = analysis;
  const marker = [...markers("regret"), ...markers("admission")]
    .find(({ first, end }) => sentenceOf(analysis, first).end - end > 2);
  if (!marker) return undefined;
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

const keptBack: Finder = ({ markers, quote }) => {
  const [marker] = markers("unsaid");
  return marker && {
    weight: 1.4,
    paragraph: `One line is about something that you left unsaid: ${
      quote.around(marker.first)
    }`,
    question: `You wrote ${
      quote.from(marker.first, 12)
    }. What would you have said?`,
    at: [marker.first],
  };
};

export const STANCE: Finder[] = [dutyAndWish, asking];
export const FEELING: Finder[] = [mixedFeelings, admission, keptBack];
