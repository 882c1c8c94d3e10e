/** A word, a feeling or a way of beginning that the writer keeps reaching for. */
import { isColouring, usesOf } from "../text/colouring.ts";

import { keysOf, type Prose, substanceOf } from "../text/prose.ts";
import { counted, listed } from "../wording.ts";
import {
  heaviest,
  MILESTONES,
  type Recollector,
  shareOf,
  sourceOf,
} from "./past.ts";

/** A habit is recent: it is counted in this many records, the run included. */
const SPAN = 10;

export const petWord: Recollector = (analysis, past) => {
  if (analysis.language !== "english") return undefined;
  return heaviest(
    [...analysis.places.keys()].filter((stem) => isColouring(stem) === "rare")
      .map((stem) => {
        const [own] = usesOf(analysis, stem);
        const users = past.filter(({ places }) => places.has(stem));
        const count = users.length + 1;
        const first = users.at(-1);
        if (!own || !first || !MILESTONES.includes(count)) return undefined;
        const span = past.indexOf(first) + 2;
        if (count / span < 0.3) {
          return undefined;
        }
        const earlier = users.filter((entry) => entry.isQuotable()).reverse()
          .flatMap((entry) => usesOf(entry, stem).map(entry.quote.phrase));
        const last = analysis.quote.phrase(own);
        const examples = [...new Set(earlier)].filter((use) => use !== last)
          .slice(0, 4);
        if (examples.length < 2) return undefined;
        const source = sourceOf(first, analysis);
        return {
          weight: Math.min(1.9, 0.8 + count * 0.1 + examples.length * 0.05),
          paragraph: `You have taken to the word “${stem}”. It is in ${
            shareOf(count, span)
          } from ${source.date} to this one: ${
            listed(examples)
          }, and here ${last}.`,
          question:
            `What would you have written for ${last}, if “${stem}” had been used up?`,
          subject: stem,
          source,
        };
      }),
  );
};

export const feltAgain: Recollector = (analysis, past) =>
  heaviest(
    analysis.markers("feeling").slice(0, 10).map((marker) => {
      const { key } = analysis.words[marker.end - 1];
      const same = past.filter(({ places }) => places.has(key)).flatMap(
        (entry) => {
          const felt = entry.markers("feeling").find(({ end }) =>
            entry.words[end - 1].key === key
          );
          return felt ? [{ entry, at: felt.first }] : [];
        },
      );
      const [last] = same;
      if (!last) return undefined;
      const source = sourceOf(last.entry, analysis);
      const isNews = same.length === 1 || MILESTONES.includes(same.length + 1);
      return {
        weight: isNews ? 1.3 + Math.min(0.7, same.length * 0.2) : 0.8,
        paragraph: `You have called yourself “${key}” before${
          same.length > 1 ? `, in ${counted(same.length, "other record")}` : ""
        }. On ${source.date} it was ${
          last.entry.quote.around(last.at)
        } Here it is ${analysis.quote.around(marker.first)}`,
        question: `Is this the same “${key}” as on ${source.date}?`,
        at: [marker.first],
        subject: key,
        source,
      };
    }),
  );

/** A text's first words, as far as the first that says anything. */
function openingOf(prose: Prose): string | undefined {
  const { words, sentences, language } = prose;
  const last = words.slice(0, 4).findIndex(({ key }, i) =>
    i > 0 && substanceOf(key, language) > 0.4
  );
  const isGreeting = /^(dear|my|hi|hello)$/.test(words[0]?.key) ||
    !sentences[0]?.stop;
  return last < 0 || isGreeting || words[last].sentence > 0
    ? undefined
    : keysOf(prose, { first: 0, end: last + 1 });
}

export const sameOpening: Recollector = (analysis, past) => {
  const opening = openingOf(analysis);
  const same = past.slice(0, SPAN - 1).filter((entry) =>
    opening && openingOf(entry) === opening
  );
  const first = same.at(-1);
  if (same.length !== 2 || !first) return undefined;
  const source = sourceOf(first, analysis);
  return {
    weight: 1.6,
    paragraph:
      `This is the third record since ${source.date} to open with the same words. Then it was ${
        first.quote.from(0, 16)
      } Here it is ${analysis.quote.from(0, 16)}`,
    question: `Where would you begin, if not with ${
      analysis.quote.from(0, 8)
    }?`,
    at: [0],
    source,
  };
};
