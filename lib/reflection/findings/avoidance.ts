/** What the writer softens or drops. */
import { type Finder, weigh } from "../analysis.ts";
import { sentenceOf } from "../text/prose.ts";
import { groupsOf } from "../text/subjects.ts";
import { capital, listed, place, times } from "../wording.ts";

const hedging: Finder = (analysis) => {
  const { markers, words, quote } = analysis;
  const hedges = markers("hedge");
  if (hedges.length < 4) return undefined;
  const crowded = hedges.find(({ first }, i) =>
    words[first].sentence === words[hedges[i + 1]?.first]?.sentence
  );
  const marker = crowded ?? hedges[0];
  const lastShare = hedges.at(-1)!.first / words.length;
  const stops = lastShare < 0.58 && hedges.length > 4;
  const commonest = groupsOf(hedges, ({ key }) => [key])
    .sort((a, b) => b.length - a.length).slice(0, 3)
    .map((same) => `${quote.phrase(same[0])} ${times(same.length)}`);
  return {
    // Count at least 200 words, or four uses in a short text would look like a habit.
    weight: weigh(hedges.length * 100 / Math.max(200, words.length), 1.1),
    paragraph: [
      `You soften what you say ${times(hedges.length)}, with ${
        listed(commonest)
      }.`,
      `${crowded ? "They gather in" : "The first is in"} ${
        quote.around(marker.first)
      }`,
      stops ? `The last comes ${place(lastShare)}; then they stop.` : "",
    ].join(" "),
    question: `How does ${quote.around(marker.first)} read without ${
      quote.phrase(marker)
    }?`,
    title: stops ? "until the hedging stopped" : undefined,
    at: [marker.first],
  };
};

const turningAway: Finder = (analysis) => {
  const { markers, words, subjects, quote, pick } = analysis;
  const marker = markers("turn").find(({ first }) =>
    first > 5 && !words[first - 1].isSpoken
  );
  if (!marker) return undefined;
  // What was left is the rest of the marker's sentence, or the one before.
  const own = sentenceOf(analysis, marker.first);
  const end = marker.first - own.first > 5 || own.first === 0
    ? marker.first
    : own.first;
  const first = Math.max(sentenceOf(analysis, end - 1).first, end - 22);
  const dropped = marker.first < words.length * 0.85
    ? subjects.find(({ places }) =>
      places.at(-1)! >= first && places.at(-1)! < end
    )
    : undefined;
  const last = dropped?.places.at(-1) ?? 0;
  const name = quote.phrase(marker);
  // "Anyway," often sums up. Only standing alone does it surely close a subject.
  const isAbrupt = marker.key !== "anyway" || marker.end === own.end;
  return {
    weight: isAbrupt ? 1.5 + (dropped ? 0.6 : 0) : 0,
    paragraph: [
      `${capital(place(end / words.length))} you write ${
        quote.upTo(end - 1)
      } Then: ${name}.`,
      dropped
        ? `${dropped.stems.length > 1 ? "" : "The word"} ${
          quote.phrase({ first: last, end: last + dropped.stems.length })
        } does not appear again.`
        : "",
    ].join(" "),
    question: pick(
      `What was going to follow ${quote.upTo(end - 1, 8)} before ${name} came?`,
      `If ${name} had not come, where was ${quote.upTo(end - 1, 8)} going?`,
    ),
    title: dropped && `${dropped.label} left behind`,
    at: [end - 1],
    subject: dropped?.stems.join(" "),
  };
};

export const AVOIDANCE: Finder[] = [hedging, turningAway];
