/**
 * Cuts a text into words and sentences in one pass. Scripts without spaces are
 * cut into characters: a segmenter would be slow, and would differ by engine.
 *
 * @module
 */
import {
  CHINESE_PARTICLES,
  FUNCTION_WORDS,
  PLAIN_WORDS,
  TITLES_OF_PEOPLE,
} from "./lexicon.ts";

interface Word {
  /** In lower case, with a straight apostrophe. */
  key: string;
  start: number;
  end: number;
  sentence: number;
  opensClause: boolean;
}

/** The words from `first` up to, but without, `end`. */
export interface Span {
  first: number;
  end: number;
}

export interface Sentence extends Span {
  /** The punctuation that closes it, if any. */
  stop: string;
}

export interface Prose {
  text: string;
  words: Word[];
  sentences: Sentence[];
  language: "english" | "other" | "unspaced";
}

const UNSPACED =
  "\\u0e00-\\u0eff\\u1000-\\u109f\\u1780-\\u17d3\\u3041-\\u30fa\\u30fc\\u3400-\\u9fff";
const UNSPACED_WORD = new RegExp(`^[${UNSPACED}]`);
const LETTERS = `[[\\p{L}\\p{N}\\p{M}]--[${UNSPACED}]]{1,60}`;
const WORD = new RegExp(
  `[${UNSPACED}]\\p{M}{0,4}|${LETTERS}(?:(?:['’\\-]|[.,:](?=\\d))${LETTERS}){0,5}`,
  "gv",
);
const STOP = /[.!?…؟।](?=["'”’»)*_]*(?:\s|$))|[。！？]|\n/;
/** English prose is more than half function words; its neighbours' a tenth. */
const ENGLISH_SHARE = 0.3;

export function readProse(text: string): Prose {
  const words: Word[] = [];
  const sentences: Sentence[] = [];
  // One string for each spelling: later look-ups then compare no characters.
  const keys = new Map<string, string>();
  let [functionWords, unspacedWords, first, previousEnd] = [0, 0, 0, 0];
  const closeSentence = (stop = "") => {
    sentences.push({ first, end: words.length, stop: stop.trim() });
    first = words.length;
  };
  for (const { 0: spelling, index: start } of text.matchAll(WORD)) {
    const gap = text.slice(previousEnd, start);
    const hasPunctuation = gap !== " " && gap !== "";
    if (hasPunctuation && words.length > 0) {
      const stop = STOP.exec(gap + "x")?.[0];
      const isTitle = gap === ". " && TITLES_OF_PEOPLE.has(words.at(-1)!.key);
      if (stop && !isTitle) closeSentence(stop);
    }
    let key = keys.get(spelling);
    if (!key) {
      keys.set(spelling, key = spelling.toLowerCase().replaceAll("’", "'"));
    }
    if (FUNCTION_WORDS.has(key)) functionWords++;
    else if (isUnspaced(key)) unspacedWords++;
    previousEnd = start + spelling.length;
    words.push({
      key,
      start,
      end: previousEnd,
      sentence: sentences.length,
      opensClause: hasPunctuation || words.length === 0,
    });
  }
  if (words.length > 0) closeSentence(STOP.exec(text.slice(previousEnd))?.[0]);
  const language = unspacedWords > words.length / 2
    ? "unspaced"
    : functionWords >= words.length * ENGLISH_SHARE
    ? "english"
    : "other";
  return { text, words, sentences, language };
}

function isUnspaced(key: string): boolean {
  return key >= "\u0e00" && UNSPACED_WORD.test(key);
}

/** How much a word tells about a text, from 0 to 1. */
export function substanceOf(key: string, language: Prose["language"]): number {
  if (isUnspaced(key)) {
    const isHan = key >= "\u3400";
    return isHan && !CHINESE_PARTICLES.has(key) ? 0.6 : 0.15;
  }
  if (key.length > 24 || /\d/.test(key)) return 0;
  // With no word list, length is the best sign. Hangul packs a syllable a letter.
  if (language !== "english") {
    return key.length >= (key >= "가" ? 2 : 5) ? 0.6 : 0.15;
  }
  if (FUNCTION_WORDS.has(key) || key.length < 3) return 0.15;
  return PLAIN_WORDS.has(key) ? 0.45 : 1;
}

/** The word that holds this offset of the text, or else the next one. */
export function wordAt({ words }: Prose, offset: number): number {
  let [low, high] = [0, words.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (words[middle].end <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function sentenceOf(prose: Prose, word: number): Sentence {
  return prose.sentences[prose.words[word].sentence];
}

export function closesClause({ words }: Prose, word: number): boolean {
  return words[word + 1]?.opensClause ?? true;
}

/** The keys of a span, spaced as its script is. */
export function keysOf({ words }: Prose, { first, end }: Span): string {
  return words.slice(first, end).map(({ key }, i) =>
    i === 0 || (isUnspaced(key) && isUnspaced(words[first + i - 1].key))
      ? key
      : ` ${key}`
  ).join("");
}
