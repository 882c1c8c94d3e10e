/** How the writer stands to what they say: hedging, turning away, asking. */
import { type Marker, tallyMarkers } from "../markers.ts";
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import { sentenceOf } from "../prose.ts";
import { capital, counted, listed, number, place, times } from "../wording.ts";
import { asNoun, named } from "./returns.ts";

function perHundred({ words }: Analysis, count: number): number {
  // A floor, or three of anything in a short text would look like a habit.
  return count * 100 / Math.max(200, words.length);
}

function commonest(analysis: Analysis, markers: Marker[]): string {
  return listed(
    tallyMarkers(markers).slice(0, 3).map(([marker, count]) =>
      `${analysis.quote.phrase(marker)} ${times(count)}`
    ),
  );
}

/** The first marker of the sentence that holds the most. */
function thickest(analysis: Analysis, markers: Marker[]): [Marker, number] {
  const bySentence = markers.map((marker) => ({
    ...marker,
    key: String(analysis.words[marker.first].sentence),
  }));
  return tallyMarkers(bySentence)[0];
}

const hedging: Finder = (analysis) => {
  const { markers: { hedge }, words, quote, pick } = analysis;
  if (hedge.length < 3) return undefined;
  const [marker, inSentence] = thickest(analysis, hedge);
  const lastShare = hedge[hedge.length - 1].first / words.length;
  const stops = lastShare < 0.7;
  const softened = quote.around(marker.first);
  return {
    weight: weigh(perHundred(analysis, hedge.length), 0.7),
    paragraph: [
      pick(
        `You soften what you say ${times(hedge.length)}, with`,
        `There are ${counted(hedge.length, "hedge")} here, among them`,
      ),
      `${commonest(analysis, hedge)}.`,
      inSentence > 1
        ? `${capital(number(inSentence))} fall in one sentence: ${softened}`
        : `The first is in ${softened}`,
      stops ? `The last comes ${place(lastShare)}; then they stop.` : "",
    ].join(" "),
    question: pick(
      `How does ${softened} read without ${quote.phrase(marker)}?`,
      `Which of the things you hedged are you sure of?`,
    ),
    title: stops ? "until the hedging stopped" : undefined,
    at: marker.first,
  };
};

const turningAway: Finder = (analysis) => {
  const { markers: { turn }, words, topics, quote, pick } = analysis;
  const marker = turn.find(({ first }) => first > 5);
  if (!marker) return undefined;
  // What was left is the rest of the marker's sentence, or the one before.
  const own = sentenceOf(analysis, marker.first);
  const isOwn = marker.first - own.first > 5 || own.first === 0;
  const end = isOwn ? marker.first : own.first;
  const first = Math.max(sentenceOf(analysis, end - 1).first, end - 22);
  const dropped = topics.find(({ places, article }) =>
    article && places.at(-1)! >= first && places.at(-1)! < end
  );
  const isLeft = dropped && marker.first < words.length * 0.85;
  const name = quote.phrase(marker);
  const left = quote.upTo(end - 1);
  return {
    weight: 1.5 + (isLeft ? 0.6 : 0) + Math.min(3, turn.length - 1) * 0.25,
    paragraph: [
      pick(
        `${
          capital(place(end / words.length))
        } you write ${left} Then: ${name}.`,
        `${name} comes straight after ${left}`,
      ),
      isLeft
        ? `The word ${named(analysis, dropped)} does not appear again.`
        : "",
      turn.length > 1
        ? `Phrases that close a subject like this come ${times(turn.length)}.`
        : "",
    ].join(" "),
    question: pick(
      `What was the next sentence going to be, before ${name}?`,
      `If ${name} had not come, where was that thought going?`,
    ),
    title: isLeft ? `${asNoun(dropped)} left behind` : undefined,
    at: end - 1,
    subject: dropped?.key,
  };
};

const dutyAndWish: Finder = (analysis) => {
  const { markers: { duty, wish }, quote } = analysis;
  if (duty.length < 3 || duty.length < wish.length * 2) return undefined;
  const at = (wish.at(-1) ?? duty[duty.length - 1]).first;
  return {
    weight: weigh(perHundred(analysis, duty.length), 0.6),
    paragraph: `Words of obligation come ${times(duty.length)}: ${
      commonest(analysis, duty)
    }. ${
      wish.length === 0
        ? `“I want” never does. The last of them is`
        : `Words of wanting come ${times(wish.length)}, ending with`
    } ${quote.from(at)}`,
    question: `Which of these would still be true if it began with “I want”?`,
    title: "more should than want",
    at,
    subject: duty[0].key,
  };
};

const wishing: Finder = (analysis) => {
  const { markers: { wish }, quote } = analysis;
  if (wish.length < 3) return undefined;
  const [first, last] = [wish[0].first, wish[wish.length - 1].first];
  return {
    weight: weigh(perHundred(analysis, wish.length), 0.8),
    paragraph: `You say what you want or miss ${
      times(wish.length)
    }. The first is ${quote.from(first, 14)} The last is ${
      quote.from(last, 14)
    }`,
    question: "Is the last wish the same as the first, or a different one?",
    at: last,
    subject: wish[0].key,
  };
};

const absolutes: Finder = (analysis) => {
  const { markers: { absolute }, quote } = analysis;
  if (absolute.length < 4) return undefined;
  const [marker] = thickest(analysis, absolute);
  return {
    weight: weigh(perHundred(analysis, absolute.length), 1.3),
    paragraph: `Some words here allow no exception: ${
      commonest(analysis, absolute)
    }. One such line is ${quote.around(marker.first)}`,
    question: `Where you wrote ${
      quote.phrase(marker)
    }, can you think of one exception?`,
    at: marker.first,
  };
};

const asking: Finder = (analysis) => {
  const { sentences, quote, pick } = analysis;
  const questions = sentences.filter(({ stop }) => /[?？؟]/.test(stop));
  const last = questions.findLast(({ first, end }) => end - first > 3);
  if (!last) return undefined;
  const next = sentences[sentences.indexOf(last) + 1];
  const asked = quote.upTo(last.end - 1);
  const share = questions.length / Math.max(10, sentences.length);
  return {
    weight: Math.min(2.2, weigh(share, 0.1)) + (next ? 0 : 1),
    paragraph: [
      questions.length === 1
        ? `You ask one question in the whole text: ${asked}`
        : `You ask ${
          counted(questions.length, "question")
        }, among them ${asked}`,
      next
        ? `What follows it is ${quote.from(next.first, 14)}`
        : "The text ends there, with the question open.",
    ].join(" "),
    question: pick(
      `You asked it yourself: ${asked} What is the shortest honest answer?`,
      "Who else could answer that question, and what would they say?",
    ),
    title: next ? undefined : "ending on a question",
    at: last.first,
  };
};

const namedOnce: Finder = (analysis) => {
  const { markers: { kin }, words, topics, quote } = analysis;
  if (words.length < 150) return undefined;
  const once = new Set(
    topics.filter(({ places }) => places.length === 1).map(({ key }) => key),
  );
  const marker = kin.find(({ end }) => once.has(words[end - 1].key));
  if (!marker) return undefined;
  const name = quote.phrase(marker);
  return {
    weight: 1.3,
    paragraph: `You write ${name} only once, ${
      place(marker.first / words.length)
    }: ${quote.around(marker.first)}`,
    question: `What would a second sentence that began with ${name} say?`,
    title: `${marker.key} in passing`,
    at: marker.first,
  };
};

const feeling: Finder = (analysis) => {
  const { markers: { feeling }, words, quote } = analysis;
  if (feeling.length === 0 || words.length < 150) return undefined;
  const [marker] = feeling;
  const share = marker.first / words.length;
  if (share < 0.55) return undefined;
  const name = quote.phrase(marker);
  return {
    weight: 0.5 + share * 1.2,
    paragraph: `A plain word for a feeling, ${name}, waits until ${
      Math.round(share * 100)
    }% of the text is written: ${quote.around(marker.first)}`,
    question: `What would this text be if it had started at ${name}?`,
    title: `the way to ${marker.key}`,
    at: marker.first,
    subject: marker.key,
  };
};

export const AVOIDANCE: Finder[] = [hedging, turningAway, namedOnce];
export const STANCE: Finder[] = [
  dutyAndWish,
  wishing,
  absolutes,
  asking,
  feeling,
];
