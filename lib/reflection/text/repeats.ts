/**
 * Finds the words and phrases that return. Phrases grow a word at a time, and
 * only those that have returned grow on, so the work stays linear.
 *
 * @module
 */
import { CONNECTIVES } from "./lexicon.ts";
import { keysOf, type Prose, substanceOf } from "./prose.ts";

export interface Repeat {
  key: string;
  /** In words. */
  length: number;
  /** The first word of each occurrence. */
  places: number[];
}

export interface Repeats {
  /** The most telling first. No two share a word of substance. */
  phrases: Repeat[];
  /** Every word of substance, the most frequent first. English only. */
  topics: Repeat[];
}

interface Gram {
  places: number[];
  length: number;
  substance: number;
  score: number;
}

const MAX_PHRASE_WORDS = 6;
const MAX_PHRASES = 12;

export function findRepeats(prose: Prose): Repeats {
  const singles = groupBy(prose, prose.words.map((_, i) => i), 0);
  const substance = new Map<string, number>();
  const topics: Repeat[] = [];
  let grams: Gram[] = [];
  for (const [key, places] of singles) {
    const weight = substanceOf(key, prose.language);
    substance.set(key, weight);
    if (weight === 1) topics.push({ key, length: 1, places });
    if (places.length > 1 && weight > 0) {
      grams.push({ places, length: 1, substance: weight, score: 0 });
    }
  }
  const candidates: Gram[] = [];
  for (let length = 2; length <= MAX_PHRASE_WORDS; length++) {
    grams = grams.flatMap((gram) => grow(prose, gram, substance));
    for (const gram of grams) if (gram.score > 0) candidates.push(gram);
  }
  candidates.sort((a, b) => b.score - a.score);
  topics.sort((a, b) => b.places.length - a.places.length);
  return { phrases: distinct(prose, candidates, substance), topics };
}

function groupBy(
  { words }: Prose,
  places: number[],
  ahead: number,
): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const place of places) {
    const word = words[place + ahead];
    if (!word || (ahead > 0 && word.opensClause)) continue;
    const group = groups.get(word.key);
    if (!group) groups.set(word.key, [place]);
    // Occurrences may not overlap: "no no no" holds "no no" once.
    else if (place - group[group.length - 1] > ahead) group.push(place);
  }
  return groups;
}

function grow(prose: Prose, from: Gram, weights: Map<string, number>): Gram[] {
  const grown: Gram[] = [];
  for (const [key, places] of groupBy(prose, from.places, from.length)) {
    const weight = weights.get(key)!;
    if (places.length < 2 || weight === 0) continue;
    const substance = from.substance + weight;
    const gram = { places, length: from.length + 1, substance, score: 0 };
    if (isWhole(prose, gram)) gram.score = scoreOf(prose, gram);
    grown.push(gram);
  }
  return grown;
}

/** Whether it reads as a phrase, and not as a scrap of one. */
function isWhole({ words, language }: Prose, gram: Gram): boolean {
  const opener = words[gram.places[0]].key;
  const closer = words[gram.places[0] + gram.length - 1].key;
  if (language !== "english") {
    const isInsistent = language === "other" && gram.length > 3 &&
      gram.places.length > 2;
    return substanceOf(closer, language) > 0.5 &&
      (isInsistent || gram.substance >= 1.2) &&
      (gram.length > 2 || substanceOf(opener, language) > 0.5);
  }
  if (CONNECTIVES.has(closer) || /^(and|of|or|to|that)$/.test(opener)) {
    return false;
  }
  // "I don't know" is made of nothing, and is a refrain all the same.
  const isAboutSelf = /^i('|$)/.test(opener) && gram.length > 2;
  return gram.substance >= (isAboutSelf && gram.places.length > 2 ? 0.7 : 1.6);
}

function scoreOf({ words, language }: Prose, gram: Gram): number {
  // Chance alone repeats short phrases in a long text.
  const chance = Math.log10(words.length) - (language === "unspaced" ? 0.4 : 1);
  const surprise = gram.substance + gram.length * 0.25 - chance * 0.5;
  const score = (gram.places.length - 1) ** 0.7 * surprise;
  return score >= 1.5 ? score : 0;
}

function distinct(
  prose: Prose,
  candidates: Gram[],
  weights: Map<string, number>,
): Repeat[] {
  const phrases: Repeat[] = [];
  const taken = new Set<string>();
  for (const { places, length } of candidates) {
    const span = { first: places[0], end: places[0] + length };
    const keys = prose.words.slice(span.first, span.end).map(({ key }) => key)
      .filter((key) => weights.get(key)! > 0.4);
    if (keys.length === 0 || keys.some((key) => taken.has(key))) continue;
    for (const key of keys) taken.add(key);
    phrases.push({ key: keysOf(prose, span), length, places });
    if (phrases.length === MAX_PHRASES) break;
  }
  return phrases;
}
