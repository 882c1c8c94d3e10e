/** What the writer drops. */
import { type Finder } from "../analysis.ts";
import { sentenceOf } from "../text/prose.ts";
import { capital, place } from "../wording.ts";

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

export const AVOIDANCE: Finder[] = [turningAway];
