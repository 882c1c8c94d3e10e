/** Applies the two rules to a text: what calls for care, and what is not quoted. */
import { CHINESE } from "./languages/chinese.ts";
import { ENGLISH } from "./languages/english.ts";
import { FRENCH } from "./languages/french.ts";
import { GERMAN } from "./languages/german.ts";
import { JAPANESE } from "./languages/japanese.ts";
import { PORTUGUESE } from "./languages/portuguese.ts";
import { SPANISH } from "./languages/spanish.ts";
import {
  createMatcher,
  type Match,
  type Matches,
  type Span,
} from "./matcher.ts";

const LANGUAGES = [
  ENGLISH,
  SPANISH,
  FRENCH,
  GERMAN,
  PORTUGUESE,
  CHINESE,
  JAPANESE,
];

/** In a text with no full stops, a sentence reaches this many characters each way. */
const SENTENCE_REACH = 200;
/** A line break before a small letter may be only the margin, so it ends nothing. */
const SENTENCE_END =
  /(?<!\.)[.!?]{1,3}(?<!\.\.)["'”’»)*_]{0,3}(?=\s|$)|[。！？][」』”]?|\n(?!\p{Ll})/gu;

let matcher: ReturnType<typeof createMatcher> | undefined;

function match(text: string): Matches {
  return (matcher ??= createMatcher(LANGUAGES))(text);
}

/** Whether the writer speaks of ending their life or of hurting themselves. */
export function callsForCare(text: string): boolean {
  return statementsAmong(match(text)).length > 0;
}

export interface Verdict {
  callsForCare: boolean;
  /**
   * The sentences that must not be quoted, in order: those in which the writer
   * stands near words of dying, self-harm or its means.
   */
  withheld: Span[];
}

/** Applies both rules, and reads the text only once. */
export function examine(text: string): Verdict {
  const matches = match(text);
  const statements = statementsAmong(matches);
  const { graveWords, nearWords, writerWords, losses } = matches;
  const sentenceOf = (span: Span) => sentenceAround(text, span);
  // The languages must agree, or German's "die" would be a word of dying.
  const isNearWriter = (word: Match) =>
    within(writerWords, sentenceOf(word))
      .some(({ language }) => language === word.language);
  const withheld = joined([
    ...statements.map(sentenceOf),
    ...outside(graveWords, losses).map(sentenceOf),
    ...outside(nearWords, losses).filter(isNearWriter).map(sentenceOf),
  ]);
  return { callsForCare: statements.length > 0, withheld };
}

function statementsAmong({ statements, denials, idioms }: Matches): Span[] {
  return outside(statements, [...denials, ...idioms]);
}

/** The spans whose last word is no part of an exception. */
function outside(spans: Match[], exceptions: Span[]): Match[] {
  if (spans.length === 0) return spans;
  const excepted = new Set<number>();
  for (const { start, end } of joined(exceptions)) {
    for (let at = start; at < end; at++) excepted.add(at);
  }
  return spans.filter(({ end }) => !excepted.has(end - 1));
}

/** Of matches that are in order, those that end inside a span. */
function within(matches: Match[], { start, end }: Span): Match[] {
  let [first, high] = [0, matches.length];
  while (first < high) {
    const middle = (first + high) >> 1;
    if (matches[middle].end <= start) first = middle + 1;
    else high = middle;
  }
  let last = first;
  while (matches[last]?.end <= end) last++;
  return matches.slice(first, last);
}

function joined(spans: Span[]): Span[] {
  const whole: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = whole.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else whole.push({ start, end });
  }
  return whole;
}

function sentenceAround(text: string, { start, end }: Span): Span {
  const from = Math.max(0, start - SENTENCE_REACH);
  const before = text.slice(from, start + 1);
  const after = text.slice(end, end + SENTENCE_REACH);
  const opening = [...before.matchAll(SENTENCE_END)].at(-1);
  const [closing] = after.matchAll(SENTENCE_END);
  // Where a sentence is cut short, the cut moves to a space if one is near.
  const head = opening
    ? before.slice(opening.index + opening[0].length)
    : before.replace(from > 0 ? /^\S{0,20}\s|^[\udc00-\udfff]/u : "", "");
  const tail = closing
    ? after.slice(0, closing.index + closing[0].length)
    : after.replace(
      end + after.length < text.length ? /\s\S{0,20}$|[\ud800-\udbff]$/u : "",
      "",
    );
  return {
    start: start + 1 - head.trimStart().length,
    end: end + tail.trimEnd().length,
  };
}
