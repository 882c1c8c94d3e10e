/** Phrases and words that return. */
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import { closesClause } from "../prose.ts";
import type { Repeat, Topic } from "../repeats.ts";
import { listed, place, times } from "../wording.ts";

/** A word or phrase as the writer spelled it, away from a sentence's capital. */
export function named(analysis: Analysis, { places, length }: Repeat): string {
  const first = places.find((i) => !analysis.words[i].opensClause) ?? places[0];
  return analysis.quote.phrase({ first, end: first + length });
}

/** A topic as a title may use it, such as "the garage". */
export function asNoun({ article, key }: Topic): string | undefined {
  return article && `${/^(my|our)$/.test(article) ? article : "the"} ${key}`;
}

function spread({ words }: Analysis, { places }: Repeat): string {
  const first = places[0] / words.length;
  const last = places[places.length - 1] / words.length;
  if (last - first < 0.15) {
    return `close together, ${place((first + last) / 2)}`;
  }
  if (first < 0.1 && last >= 0.92) return "from the opening lines to the last";
  if (last < 0.5) return "all in the first half";
  if (first > 0.5) return "all in the second half";
  return `first ${place(first)} and last ${place(last)}`;
}

const refrain: Finder = (analysis) => {
  const { phrases: [phrase, ...others], quote, pick } = analysis;
  if (!phrase) return undefined;
  const { places, length, key } = phrase;
  const name = named(analysis, phrase);
  const [first, last] = [places[0], places[places.length - 1]];
  const count = times(places.length);
  const sentences = [pick(
    `${name} comes ${count}, ${spread(analysis, phrase)}.`,
    `You wrote ${name} ${count}, ${spread(analysis, phrase)}.`,
    `There is a refrain here: ${name}, ${count}.`,
  )];
  const context = (i: number) =>
    closesClause(analysis, i + length - 1)
      ? quote.upTo(i + length - 1, 14)
      : quote.from(i, 14);
  const hasChanged = context(first).toLowerCase() !==
    context(last).toLowerCase();
  if (hasChanged && !(analysis.isPublic && length > 4)) {
    sentences.push(pick(
      `The first time it is ${context(first)} ${
        places.length > 2
          ? "By the last it has become"
          : "The second time it is"
      } ${context(last)}`,
      `It starts as ${context(first)} and ends as ${context(last)}`,
    ));
  } else if (others.length > 0) {
    const names = others.slice(0, 2).map((other) => named(analysis, other));
    sentences.push(`You also come back to ${listed(names)}.`);
  }
  const share = places.length * length / Math.sqrt(analysis.words.length);
  return {
    weight: Math.min(places.length * 0.7, weigh(share, 0.28)),
    paragraph: sentences.join(" "),
    question: pick(
      `If you wrote ${name} one more time, what would come after it?`,
      `What did ${name} mean the last time that it did not mean the first?`,
      `What would you have written if ${name} had not been allowed?`,
    ),
    title: length > 2 ? key : pick(`back to ${key}`, `${key} once more`),
    subject: key,
    at: last,
  };
};

const keyword: Finder = (analysis) => {
  const { topics: [topic, second], quote, pick } = analysis;
  if (!topic || topic.places.length < 3) return undefined;
  const { places } = topic;
  const name = named(analysis, topic);
  const last = places[places.length - 1];
  const count = times(places.length);
  const lead = places.length / (second?.places.length ?? 1);
  const opening = lead >= 2 && second
    ? `${name} appears ${count}; the next word of any weight, ${
      named(analysis, second)
    }, only ${times(second.places.length)}.`
    : pick(
      `The text keeps touching one word: ${name}, ${count}, ${
        spread(analysis, topic)
      }.`,
      `You come back to ${name} ${count}, ${spread(analysis, topic)}.`,
    );
  const noun = asNoun(topic);
  return {
    weight: Math.min(
      places.length * 0.3,
      weigh(places.length * lead / Math.sqrt(analysis.words.length), 0.3),
    ),
    paragraph: `${opening} ${
      pick("Its last appearance is", "You leave it at")
    } ${quote.around(last)}`,
    question: pick(
      `What have you not yet said about ${name}?`,
      `If you took ${name} out of this text, what would it be about?`,
    ),
    title: noun && pick(`back to ${noun}`, `around ${noun} again`),
    subject: topic.key,
    at: last,
  };
};

export const RETURNS: Finder[] = [refrain, keyword];
