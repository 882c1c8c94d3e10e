/** A death, or other news beside which it would be crass to count words. */
import type { Analysis, Finder, Finding } from "../analysis.ts";
import { type Marker, markersOf } from "../text/markers.ts";
import { keysOf, readProse, sentenceOf, wordAt } from "../text/prose.ts";

/** "My mother has died" in Spanish, Portuguese, French, German, Chinese and Japanese. */
const DEATH_ABROAD = new RegExp(
  [
    "\\bmi (padre|madre|pap[aá]|mam[aá]|abuel[oa]|herman[oa]|hij[oa]|marido|mujer) (se )?(muri[oó]|falleci[oó]|ha (muerto|fallecido))(?! de (risa|verg))",
    "\\b(muri[oó]|falleci[oó]) mi (padre|madre|pap[aá]|mam[aá]|abuel[oa]|herman[oa])",
    "\\b(meu|minha) (pai|m[aã]e|av[oóô]|irm[aã]o?|filh[oa]|marido) (morreu|faleceu)(?! de (rir|verg))",
    "\\b(mon|ma) (grand-)?(p[eè]re|m[eè]re|fr[eè]re|s(œ|oe)ur|fils|fille|mari|femme) est (morte?|d[eé]c[eé]d[eé]e?)(?!e? de (rire|honte|fatigue))",
    "\\bmeine? (vater|mutter|oma|opa|bruder|schwester|sohn|tochter|mann|frau) ist (\\S+ ){0,3}(ge|ver)storben",
    "(爸|妈|媽|父亲|母亲|奶奶|爷爷|外婆|外公)[^，。]{0,5}(去世|过世|過世)",
    "(父|母|兄|姉|弟|妹|夫|妻)(さん)?が[^、。]{0,5}(亡くな|他界)",
  ].join("|"),
  "i",
);
/** A death that is told later than this many characters in may be an old memory. */
const OPENING_LENGTH = 400;

/** What is said where the news stands in a sentence that may not be quoted. */
export const UNQUOTED_NEWS: Finding = {
  weight: 3,
  paragraph:
    "What you wrote matters more than anything that counting words could find, so nothing here is counted.",
  title: "what had to be written",
};

function deathAbroad(analysis: Analysis): Finding | undefined {
  const match = DEATH_ABROAD.exec(analysis.text.slice(0, OPENING_LENGTH));
  const at = wordAt(analysis, match?.index ?? 0);
  if (!match || analysis.words[at].isSpoken) return undefined;
  return {
    weight: 3,
    paragraph: acknowledged(analysis, at),
    question: `Is there more that you would like to say after ${
      analysis.quote.around(at)
    }?`,
  };
}

function acknowledged({ quote }: Analysis, at: number): string {
  return `You wrote ${
    quote.around(at)
  } That matters more than anything that counting words could find, so nothing here is counted.`;
}

/** "Anna died on Tuesday", and not "my phone died on Tuesday". */
function namedDeath(
  { markers, words, isLowerCase }: Analysis,
): Marker | undefined {
  const marker = markers("recentDeath").find(({ first }) =>
    !words[first].opensClause &&
    (words[first - 1].isCapital ||
      (isLowerCase &&
        (words[first - 1].opensClause || words[first].key === "passed"))) &&
    !/^(i|it|my|the|our|phone|laptop|computer|car|battery|wifi|internet|boiler|fridge|plant|server)$/
      .test(words[first - 1].key) &&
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
  const isLoss = words[first + 1].key === "lost";
  const from = first + (mine < 0 && isLoss ? 2 : Math.max(0, mine));
  // "My dog walker" is not a dog, so the words run on to a verb or a name.
  const goesOn = (at: number) =>
    at < end && !words[at].isCapital &&
    !/^(died|passed|has|had|just|is|was|funeral|death)$/.test(words[at].key);
  let last = mine < 0 ? from : from + 1;
  while (mine >= 0 && goesOn(last + 1)) last++;
  return text.slice(words[from].start, words[last].end).replace(/\s+/g, " ")
    .replace(/['’]s$/, "").replace(/^(My|Our)\b/, (word) => word.toLowerCase());
}

/** Whether a sentence holds a phrase that `graveNews` looks for, wherever it stands. */
export function hasGraveWords(sentence: string): boolean {
  const markers = markersOf({ ...readProse(sentence), language: "english" });
  const kinds = ["death", "recentDeath", "blow"] as const;
  return DEATH_ABROAD.test(sentence) ||
    kinds.some((kind) => markers(kind).length > 0);
}

export const graveNews: Finder = (analysis) => {
  if (analysis.language !== "english") return deathAbroad(analysis);
  const { markers, quote } = analysis;
  const death = markers("death").find((marker) => isNear(analysis, marker)) ??
    namedDeath(analysis);
  const marker = death ?? markers("blow")[0];
  if (!marker) return undefined;
  const who = death && whoIn(analysis, death);
  return {
    weight: 3,
    paragraph: acknowledged(analysis, marker.first),
    question: who
      ? `Is there anything else about “${who}” that you would like to write down?`
      : `Is there more that you would like to say after ${
        quote.phrase(marker)
      }?`,
    title: who ? `writing about ${who}` : "what had to be written",
  };
};
