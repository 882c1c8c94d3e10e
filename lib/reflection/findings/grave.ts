/** A death, or other news beside which it would be crass to count words. */
import type { Analysis, Finder } from "../analysis.ts";
import { KIN } from "../text/lexicon.ts";
import type { Marker } from "../text/markers.ts";
import { keysOf, sentenceOf } from "../text/prose.ts";

/** "Anna died on Tuesday", and not "my phone died on Tuesday". */
function namedDeath({ markers, words }: Analysis): Marker | undefined {
  const marker = markers("recentDeath").find(({ first }) =>
    !words[first].opensClause && words[first - 1].isCapital &&
    !/^(it|my|the|our|phone|laptop|car|battery)$/.test(words[first - 1].key) &&
    (words[first - 1].opensClause ||
      !/^(my|the|our)$/.test(words[first - 2].key))
  );
  return marker && { ...marker, first: marker.first - 1 };
}

/** A death long ago is the subject only if the text opens with it. */
function isNear(analysis: Analysis, { first }: Marker): boolean {
  const { first: start, end } = sentenceOf(analysis, first);
  const nearby = keysOf(analysis, {
    first: Math.max(start, first - 15),
    end: Math.min(end, first + 15),
  });
  return analysis.words[first].sentence < 3 ||
    !/\byears?\b|when i was|\b\d{4}\b/.test(nearby);
}

/** Whoever it is about: "my dad", "Anna". */
function whoIn({ words, text }: Analysis, { first, end }: Marker): string {
  const mine = words.slice(first, end).findIndex(({ key }) =>
    /^(my|our)$/.test(key)
  );
  const from = first + Math.max(0, mine);
  const isClose = (at: number) =>
    KIN.has(words[at].stem) ||
    /^(friend|baby|child|cousin|dog|cat)$/.test(words[at].stem);
  const last = mine < 0 ? from : from + (isClose(from + 1) ? 1 : 2);
  return text.slice(words[from].start, words[last].end).replace(/\s+/g, " ")
    .replace(/['’]s$/, "").replace(/^(My|Our)\b/, (word) => word.toLowerCase());
}

export const graveNews: Finder = (analysis) => {
  const { markers, quote } = analysis;
  const death = markers("death").find((marker) => isNear(analysis, marker)) ??
    namedDeath(analysis);
  const marker = death ?? markers("blow")[0];
  if (!marker) return undefined;
  const who = death && whoIn(analysis, death);
  return {
    weight: 3,
    paragraph: `You wrote ${
      quote.around(marker.first)
    } That matters more than anything that counting words could find, so nothing here is counted.`,
    question: who
      ? `Is there anything else about “${who}” that you would like to write down?`
      : `Is there more that you would like to say after ${
        quote.phrase(marker)
      }?`,
    title: who ? `writing about ${who}` : "what had to be written",
  };
};
