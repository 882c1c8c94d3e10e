/** What the writer softens, drops or passes by. */
import { type Analysis, type Finder, weigh } from "../analysis.ts";
import { aliasesOf } from "../text/identity.ts";
import { sentenceOf } from "../text/prose.ts";
import { isRelative, type Subject } from "../text/subjects.ts";
import { capital, place, times } from "../wording.ts";
import { commonest, perHundred } from "./stance.ts";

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
  return {
    weight: weigh(perHundred(analysis, hedges.length), 1.1),
    paragraph: [
      `You soften what you say ${times(hedges.length)}, with ${
        commonest(analysis, hedges)
      }.`,
      `${crowded ? "They gather in" : "The first is in"} ${
        quote.around(marker.first)
      }`,
      stops ? `The last comes ${place(lastShare)}; then they stop.` : "",
    ].join(" "),
    question: `How does ${quote.around(marker.first, 16)} read without ${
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

/** Named once by any name, and not carried on as "he" or "she". */
function isInPassing(
  analysis: Analysis,
  relative: Subject,
): boolean {
  const [at] = relative.places;
  const { words, sentences, places } = analysis;
  const names = aliasesOf(relative);
  const next = sentences[words[at].sentence + 2]?.end ?? words.length;
  return names.flatMap((name) => places.get(name) ?? []).length === 1 &&
    !words[at].isSpoken &&
    // In "to be my wife" the words name a role, not a person.
    !/^(be|become|as|like)$/.test(words[at - 2]?.key) &&
    !words.slice(at, next).some(({ key }) =>
      /^(s?he|her|him|his|we|they)('|$)/.test(key)
    );
}

const namedOnce: Finder = (analysis) => {
  const { subjects, words, quote } = analysis;
  if (words.length < 150) return undefined;
  const relative = subjects.find((subject) =>
    isRelative(subject) && subject.label.startsWith("my ") &&
    isInPassing(analysis, subject)
  );
  if (!relative) return undefined;
  const [at] = relative.places;
  const name = quote.phrase({ first: at - 1, end: at + 1 });
  return {
    weight: 1.2,
    paragraph: `You write ${name} only once, ${place(at / words.length)}: ${
      quote.around(at)
    }`,
    question: `What would a second sentence that began with ${name} say?`,
    title: `${relative.label} in passing`,
    at: [at],
    subject: relative.stems[0],
  };
};

export const AVOIDANCE: Finder[] = [hedging, turningAway, namedOnce];
