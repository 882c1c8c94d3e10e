/**
 * Cuts a text into words and sentences in one pass. Scripts without spaces are
 * cut into characters: a segmenter would be slow, and would differ by engine.
 *
 * @module
 */
import { hashOf } from "./hash.ts";
import {
  CHINESE_PARTICLES,
  FUNCTION_WORDS,
  OTHER_FUNCTION_WORDS,
  PLAIN_WORDS,
  SURELY_ENGLISH,
} from "./lexicon.ts";
import { speechEndAfter, stopBetween } from "./punctuation.ts";

export interface Word {
  /** In lower case, with a straight apostrophe. */
  key: string;
  /** The same for "mother", "mothers" and "mother's". */
  stem: string;
  /** Of its key. It is signed, which engines store without boxing. */
  hash: number;
  start: number;
  end: number;
  sentence: number;
  opensClause: boolean;
  isCapital: boolean;
  /** It stands in quotation marks, so it may be anyone's. */
  isSpoken: boolean;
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
  /** Where each stem occurs, counted in words. */
  places: Map<string, number[]>;
  language: "english" | "other" | "unspaced";
  /** Its writer does not bother with capitals, so a name may have none. */
  isLowerCase: boolean;
}

/** What is worked out once for each spelling in a text. */
interface Spelling extends Pick<Word, "key" | "stem" | "hash" | "isCapital"> {
  places: number[];
}

const UNSPACED =
  "\\u0e00-\\u0eff\\u1000-\\u109f\\u1780-\\u17d3\\u3041-\\u30fa\\u30fc\\u3400-\\u9fff";
const UNSPACED_WORD = new RegExp(`^[${UNSPACED}]`);
const SPACE = 32;
const MAX_LETTERS = 60;
const LETTERS = `[[\\p{L}\\p{N}\\p{M}]--[${UNSPACED}]]{1,${MAX_LETTERS}}`;
const WORD = new RegExp(
  `[${UNSPACED}]\\p{M}{0,4}|(?:[A-Za-z]\\.){1,5}[A-Za-z]\\b|${LETTERS}(?:(?:['’\\-]|[.,:](?=\\d))${LETTERS}){0,5}`,
  "gv",
);
/** English prose is more than half function words; its neighbours' a tenth. */
const ENGLISH_SHARE = 0.3;
const SURELY_ENGLISH_SHARE = 0.03;

export function readProse(text: string): Prose {
  const words: Word[] = [];
  const sentences: Sentence[] = [];
  const places = new Map<string, number[]>();
  const spellings = new Map<string, Spelling>();
  let [first, speechEnd] = [0, 0];
  let previous: Word | undefined;
  for (
    let next = nextWord(text, 0);
    next;
    next = nextWord(text, previous.end)
  ) {
    const { written, start } = next;
    let spelling = spellings.get(written);
    if (!spelling) spellings.set(written, spelling = spell(written, places));
    const { key, stem, hash, isCapital } = spelling;
    const gap = text.slice(previous?.end ?? 0, start);
    let opensClause = !previous;
    if (gap !== " " && gap !== "") {
      const stop = previous && stopBetween(previous, gap, isCapital);
      if (stop) {
        sentences.push({ first, end: words.length, stop: stop.trim() });
        first = words.length;
      }
      opensClause ||= stop !== undefined;
      if (start > speechEnd) speechEnd = speechEndAfter(text, gap, start);
    }
    spelling.places.push(words.length);
    words.push(
      previous = {
        key,
        stem,
        hash,
        start,
        end: start + written.length,
        sentence: sentences.length,
        opensClause,
        isCapital,
        isSpoken: start < speechEnd,
      },
    );
  }
  if (previous) {
    const stop = stopBetween(previous, `${text.slice(previous.end)}\n`, true);
    sentences.push({ first, end: words.length, stop: stop?.trim() ?? "" });
  }
  return {
    text,
    words,
    sentences,
    places,
    language: languageOf(words, places),
    isLowerCase:
      sentences.filter(({ first }) => !words[first].isCapital).length >
        sentences.length / 2,
  };
}

/** Most words are a space, some plain letters and a space, and need no pattern. */
function nextWord(
  text: string,
  from: number,
): { written: string; start: number } | undefined {
  const start = text.charCodeAt(from) === SPACE ? from + 1 : from;
  let end = start;
  while (end - start < MAX_LETTERS && isPlainLetter(text.charCodeAt(end))) {
    end++;
  }
  if (end > start && text.charCodeAt(end) === SPACE) {
    return { written: text.slice(start, end), start };
  }
  WORD.lastIndex = start;
  const match = WORD.exec(text);
  return match ? { written: match[0], start: match.index } : undefined;
}

/** A to Z, in either case. */
function isPlainLetter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90);
}

function spell(written: string, all: Prose["places"]): Spelling {
  const lower = written.toLowerCase();
  const key = lower.includes("’") ? lower.replaceAll("’", "'") : lower;
  const stem = stemOf(key);
  let places = all.get(stem);
  if (!places) all.set(stem, places = []);
  return {
    key,
    stem,
    hash: hashOf(key) | 0,
    isCapital: lower[0] !== written[0],
    places,
  };
}

export function stemOf(key: string): string {
  if (!key.endsWith("s") || FUNCTION_WORDS.has(key)) return key;
  if (key.endsWith("'s")) return stemOf(key.slice(0, -2));
  if (key.length < 4 || /(ss|us|is|news)$/.test(key)) return key;
  return key.replace(/(?<=..)ies$/, "y").replace(/(?<=sh|ch|x|ss)es$|s$/, "");
}

function languageOf(
  { length }: Word[],
  places: Prose["places"],
): Prose["language"] {
  let [english, surely, foreign, unspaced] = [0, 0, 0, 0];
  for (const [stem, { length }] of places) {
    if (SURELY_ENGLISH.has(stem)) surely += length;
    if (FUNCTION_WORDS.has(stem)) english += length;
    else if (OTHER_FUNCTION_WORDS.has(stem)) foreign += length;
    else if (isUnspaced(stem)) unspaced += length;
  }
  if (unspaced > length / 2) return "unspaced";
  const isTerse = surely >= length * SURELY_ENGLISH_SHARE && surely > foreign;
  return isTerse || english >= length * ENGLISH_SHARE ? "english" : "other";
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
  if (language !== "english") {
    // Where no list knows the language, length is the best sign.
    const isLong = key.length >= (key >= "가" ? 2 : 4);
    return isLong && !OTHER_FUNCTION_WORDS.has(key) ? 0.6 : 0.15;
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

export function endsPhrase(prose: Prose, at: number): boolean {
  const { words } = prose;
  return closesClause(prose, at) || FUNCTION_WORDS.has(words[at + 1].key) ||
    words[at + 1].key.endsWith("ed") || words[at].key.endsWith("'s");
}

/** The keys of a span, spaced as its script is. */
export function keysOf({ words }: Prose, { first, end }: Span): string {
  return words.slice(first, end).map(({ key }, i) =>
    i === 0 || (isUnspaced(key) && isUnspaced(words[first + i - 1].key))
      ? key
      : ` ${key}`
  ).join("");
}

export function wordsIn({ words }: Prose, { first, end }: Span): Word[] {
  return words.slice(first, end);
}

export function lengthOf({ first, end }: Span): number {
  return end - first;
}

/** Where these stems stand in a row. */
export function placesOf({ places, words }: Prose, stems: string[]): number[] {
  const all = stems.map((stem) => places.get(stem) ?? []);
  if (stems.length === 1) return all[0];
  const rarest = all.reduce((a, b) => b.length < a.length ? b : a);
  const offset = all.indexOf(rarest);
  return rarest.map((at) => at - offset).filter((first) =>
    stems.every((stem, i) => words[first + i]?.stem === stem)
  );
}

export function isQuestion({ stop }: Sentence): boolean {
  return /[?？؟]/.test(stop);
}
