/** How the writer stands to what they say: hedging, turning away, asking. */
import { type Marker, tallyMarkers } from "../markers.ts";
import { type Finder, type Piece, weigh } from "../piece.ts";
import { sentenceOf } from "../prose.ts";
import { capital, counted, listed, number, place, times } from "../wording.ts";
import { asNoun, named } from "./returns.ts";

function perHundred({ words }: Piece, count: number): number {
  // A floor, or three of anything in a short piece would look like a habit.
  return count * 100 / Math.max(200, words.length);
}

function commonest(piece: Piece, markers: Marker[]): string {
  return listed(
    tallyMarkers(markers).slice(0, 3).map(([marker, count]) =>
      `${piece.quote.phrase(marker)} ${times(count)}`
    ),
  );
}

/** The first marker of the sentence that holds the most. */
function thickest(piece: Piece, markers: Marker[]): [Marker, number] {
  const bySentence = markers.map((marker) => ({
    ...marker,
    key: String(piece.words[marker.first].sentence),
  }));
  return tallyMarkers(bySentence)[0];
}

const hedging: Finder = (piece) => {
  const { markers: { hedge }, words, quote, pick } = piece;
  if (hedge.length < 3) return undefined;
  const [marker, inSentence] = thickest(piece, hedge);
  const lastShare = hedge[hedge.length - 1].first / words.length;
  const stops = lastShare < 0.7;
  const softened = quote.around(marker.first);
  return {
    weight: weigh(perHundred(piece, hedge.length), 0.7),
    paragraph: [
      pick(
        `You soften what you say ${times(hedge.length)}, with`,
        `There are ${counted(hedge.length, "hedge")} here, among them`,
      ),
      `${commonest(piece, hedge)}.`,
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

const turningAway: Finder = (piece) => {
  const { markers: { turn }, words, topics, quote, pick } = piece;
  const marker = turn.find(({ first }) => first > 5);
  if (!marker) return undefined;
  // What was left is the rest of the marker's sentence, or the one before.
  const own = sentenceOf(piece, marker.first);
  const isOwn = marker.first - own.first > 5 || own.first === 0;
  const end = isOwn ? marker.first : own.first;
  const first = Math.max(sentenceOf(piece, end - 1).first, end - 22);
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
      isLeft ? `The word ${named(piece, dropped)} does not appear again.` : "",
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

const dutyAndWish: Finder = (piece) => {
  const { markers: { duty, wish }, quote } = piece;
  if (duty.length < 3 || duty.length < wish.length * 2) return undefined;
  const at = (wish.at(-1) ?? duty[duty.length - 1]).first;
  return {
    weight: weigh(perHundred(piece, duty.length), 0.6),
    paragraph: `Words of obligation come ${times(duty.length)}: ${
      commonest(piece, duty)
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

const wishing: Finder = (piece) => {
  const { markers: { wish }, quote } = piece;
  if (wish.length < 3) return undefined;
  const [first, last] = [wish[0].first, wish[wish.length - 1].first];
  return {
    weight: weigh(perHundred(piece, wish.length), 0.8),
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

const absolutes: Finder = (piece) => {
  const { markers: { absolute }, quote } = piece;
  if (absolute.length < 4) return undefined;
  const [marker] = thickest(piece, absolute);
  return {
    weight: weigh(perHundred(piece, absolute.length), 1.3),
    paragraph: `Some words here allow no exception: ${
      commonest(piece, absolute)
    }. One such line is ${quote.around(marker.first)}`,
    question: `Where you wrote ${
      quote.phrase(marker)
    }, can you think of one exception?`,
    at: marker.first,
  };
};

const asking: Finder = (piece) => {
  const { sentences, quote, pick } = piece;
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
        ? `You ask one question in the whole piece: ${asked}`
        : `You ask ${
          counted(questions.length, "question")
        }, among them ${asked}`,
      next
        ? `What follows it is ${quote.from(next.first, 14)}`
        : "The piece ends there, with the question open.",
    ].join(" "),
    question: pick(
      `You asked it yourself: ${asked} What is the shortest honest answer?`,
      "Who else could answer that question, and what would they say?",
    ),
    title: next ? undefined : "ending on a question",
    at: last.first,
  };
};

const namedOnce: Finder = (piece) => {
  const { markers: { kin }, words, topics, quote } = piece;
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

const feeling: Finder = (piece) => {
  const { markers: { feeling }, words, quote } = piece;
  if (feeling.length === 0 || words.length < 150) return undefined;
  const [marker] = feeling;
  const share = marker.first / words.length;
  if (share < 0.55) return undefined;
  const name = quote.phrase(marker);
  return {
    weight: 0.5 + share * 1.2,
    paragraph: `A plain word for a feeling, ${name}, waits until ${
      Math.round(share * 100)
    }% of the piece is written: ${quote.around(marker.first)}`,
    question: `What would this piece be if it had started at ${name}?`,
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
