/**
 * Finds the words and phrases that return. Phrases grow a word at a time, and
 * only those that have returned grow on, so the work stays linear.
 *
 * @module
 */
import { CONNECTIVES } from "./lexicon.ts";
import { closesClause, keysOf, type Prose, substanceOf } from "./prose.ts";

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

/** A text's words as numbers, which are far quicker to count than strings. */
interface Vocabulary {
  /** Each distinct word, in order of arrival. */
  entries: { key: string; places: number[]; substance: number }[];
  /** For each word of the text, its index in `entries`. */
  ids: Int32Array;
  /** Scratch space for `grow`, which resets every count to 0 afterwards. */
  counts: Int32Array;
}

export function findRepeats(prose: Prose): Repeats {
  const vocabulary = vocabularyOf(prose);
  const topics: Repeat[] = [];
  let grams: Gram[] = [];
  for (const { key, places, substance } of vocabulary.entries) {
    if (substance === 1) topics.push({ key, length: 1, places });
    if (places.length > 1 && substance > 0) {
      grams.push({ places, length: 1, substance, score: 0 });
    }
  }
  const candidates: Gram[] = [];
  for (let length = 2; length <= MAX_PHRASE_WORDS; length++) {
    const grown: Gram[] = [];
    for (const gram of grams) grow(prose, vocabulary, gram, grown);
    grams = grown;
    for (const gram of grams) if (gram.score > 0) candidates.push(gram);
  }
  candidates.sort((a, b) => b.score - a.score);
  topics.sort((a, b) => b.places.length - a.places.length);
  return { phrases: distinct(prose, candidates), topics };
}

function vocabularyOf({ words, language }: Prose): Vocabulary {
  const entries: Vocabulary["entries"] = [];
  const known = new Map<string, number>();
  const ids = new Int32Array(words.length);
  words.forEach(({ key }, place) => {
    let id = known.get(key);
    if (id === undefined) {
      known.set(key, id = entries.length);
      const substance = substanceOf(key, language);
      entries.push({ key, places: [place], substance });
    } else entries[id].places.push(place);
    ids[place] = id;
  });
  return { entries, ids, counts: new Int32Array(entries.length) };
}

/** Adds to `grown` each phrase that is `from` and one word more, and returns. */
function grow(
  prose: Prose,
  { entries, ids, counts }: Vocabulary,
  from: Gram,
  grown: Gram[],
): void {
  const { length } = from;
  const open = from.places.filter((at) =>
    !closesClause(prose, at + length - 1)
  );
  for (const place of open) counts[ids[place + length]]++;
  let groups: Map<number, number[]> | undefined;
  for (const place of open) {
    const id = ids[place + length];
    if (counts[id] < 2 || entries[id].substance === 0) continue;
    const group = (groups ??= new Map()).get(id);
    if (!group) groups.set(id, [place]);
    // Occurrences may not overlap: "no no no" holds "no no" once.
    else if (place - group[group.length - 1] > length) group.push(place);
  }
  for (const place of open) counts[ids[place + length]] = 0;
  groups?.forEach((places, id) => {
    if (places.length < 2) return;
    const substance = from.substance + entries[id].substance;
    const gram = { places, length: length + 1, substance, score: 0 };
    if (isWhole(prose, gram)) gram.score = scoreOf(prose, gram);
    grown.push(gram);
  });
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
  // "I don't know" has only function words, but still counts as a refrain.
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
): Repeat[] {
  const phrases: Repeat[] = [];
  const taken = new Set<string>();
  for (const { places, length } of candidates) {
    const span = { first: places[0], end: places[0] + length };
    const keys = prose.words.slice(span.first, span.end).map(({ key }) => key)
      .filter((key) => substanceOf(key, prose.language) > 0.4);
    if (keys.length === 0 || keys.some((key) => taken.has(key))) continue;
    for (const key of keys) taken.add(key);
    phrases.push({ key: keysOf(prose, span), length, places });
    if (phrases.length === MAX_PHRASES) break;
  }
  return phrases;
}
