/**
 * Notices when a writer speaks of ending their life or of hurting themselves.
 * It is a short list of phrases, not screening: it misses people, and it is
 * wrong about novelists. Its answer is never stored, sent or logged.
 *
 * @module
 */
import type { WritingRecord } from "@/lib/record/record.ts";
import { CHINESE, JAPANESE } from "./east_asian.ts";
import { ENGLISH } from "./english.ts";
import { FRENCH, GERMAN, PORTUGUESE, SPANISH } from "./european.ts";

const wholeWords = (phrases: string[]): RegExp =>
  new RegExp(`\\b(?:${phrases.join("|")})\\b`);

const LISTS = [
  ...[ENGLISH, SPANISH, FRENCH, GERMAN, PORTUGUESE].map(wholeWords),
  new RegExp([...CHINESE, ...JAPANESE].join("|")),
];

/** Whether a text holds one of the phrases. Takes time linear in its length. */
export function callsForCare(text: string): boolean {
  const plain = flatten(text);
  return LISTS.some((list) => list.test(plain));
}

/** Whether anything that the writer put in a record does. */
export function recordCallsForCare(
  { text, title, intention }: Pick<
    WritingRecord,
    "text" | "title" | "intention"
  >,
): boolean {
  return [text, title, intention].some((part) => part && callsForCare(part));
}

/**
 * Spells a text as the lists do: lower case, with no accents or apostrophes,
 * one space between words, and " . " wherever a clause ends.
 */
function flatten(text: string): string {
  return text.replace(/['’‘`´ʼ]/g, "").normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "").normalize("NFC")
    .toLowerCase().replaceAll("ß", "ss")
    .replace(
      /[^\p{L}\p{N}]{2,}|[^\p{L}\p{N} ]/gu,
      (gap) => /[.,;:!?。、—]|\n\s?\n/.test(gap) ? " . " : " ",
    );
}
