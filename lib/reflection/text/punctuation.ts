/** What the marks between two words mean: a sentence's end, or someone speaking. */
import { ABBREVIATIONS } from "./lexicon.ts";

const STOP = /[.!?…؟।](?=["'”’»)*_]*\s)|[。！？]|\n/;
const INITIALS = /^(?:[a-hj-z]|(?:[a-z]\.)+[a-z])$/;
/** After one of these, a word in lower case carries the sentence on. */
const WEAK_STOP = /\.\.|…|[!?]["'”’»)]|^[^.!?。！？\n]*\n[^\n]*$/;

/**
 * The stop that ends a sentence here. It is "" at a lesser mark, such as a
 * comma, and undefined where the words simply run on.
 */
export function stopBetween(
  before: { key: string; isCapital: boolean },
  gap: string,
  isCapitalNext: boolean,
): string | undefined {
  if (gap === ". ") {
    if (ABBREVIATIONS.has(before.key)) return undefined;
    const isInitial = INITIALS.test(before.key) &&
      (!isCapitalNext || (before.isCapital && before.key.length === 1));
    return isInitial ? undefined : ".";
  }
  if (gap === ", ") return "";
  if (!isCapitalNext && WEAK_STOP.test(gap)) {
    // A text that was wrapped at a margin has line breaks inside its clauses.
    if (gap.trim() === "") return undefined;
    if (!gap.includes("\n\n")) return "";
  }
  return STOP.exec(gap)?.[0] ?? (gap.trim() === "" ? undefined : "");
}

/** What opens speech, at the end of a gap, and what closes it. */
const SPEECH: [opening: RegExp, closing: RegExp][] = [
  [/[“„«「『][^”»」』]{0,4}$/, /[”“»」』]|\n\s*\n|$/],
  [/(?:^|[\s(—:])"[^\s"]{0,3}$/, /"|\n\s*\n|$/],
  // An apostrophe looks the same, so this one counts only if it is closed.
  [/(?:^|[\s(—:])['‘]$/, /(?<=\S)['’](?![\p{L}\p{N}])/u],
  [/(?:^|\n)— ?[¿¡]?$/, /\n|$/],
];
const MAX_SPEECH_LENGTH = 3000;

/** Where speech that opens in this gap ends. Without any, it is 0. */
export function speechEndAfter(
  text: string,
  gap: string,
  start: number,
): number {
  if (gap === ", " || gap === ". ") return 0;
  // A mark that touches the word before it opens nothing.
  const marks = (start > gap.length ? `x${gap}` : gap).slice(-8);
  const closing = SPEECH.find(([opening]) => opening.test(marks))?.[1];
  if (!closing) return 0;
  const reach = /['‘]$/.test(gap) ? MAX_SPEECH_LENGTH / 6 : MAX_SPEECH_LENGTH;
  const length = text.slice(start, start + reach).search(closing);
  return length < 0 ? 0 : start + length;
}
