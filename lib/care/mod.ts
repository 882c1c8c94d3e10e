/**
 * Notices when a writer speaks of ending their life or of hurting themselves.
 * It is a short list of phrases, not screening: it misses people, and it is
 * wrong about novelists. Its answer is never stored, sent or logged.
 *
 * @module
 */
import { normalize } from "@/lib/record/normalize.ts";
import type { WritingRecord } from "@/lib/record/record.ts";
import { CHINESE, JAPANESE } from "./east_asian.ts";
import { ENGLISH } from "./english.ts";
import { FRENCH, GERMAN, PORTUGUESE, SPANISH } from "./european.ts";

/** Text and lists both lose their double letters, so "comit" and "diiie" match. */
const undoubled = (text: string): string => text.replace(/([a-z])\1+/g, "$1");

/** A space in a phrase also matches a line break. */
const either = (phrases: string[]): string =>
  undoubled(phrases.join("|")).replaceAll(" ", "[ \n]");

const wholeWords = (phrases: string[]): RegExp =>
  new RegExp(`\\b(?:${either(phrases)})\\b`);

const LISTS = [
  ...[ENGLISH, SPANISH, FRENCH, GERMAN, PORTUGUESE].map(wholeWords),
  new RegExp(either([...CHINESE, ...JAPANESE])),
];

/** Whether a text holds one of the phrases. Takes time linear in its length. */
export function callsForCare(text: string): boolean {
  const plain = undoubled(flatten(text));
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
 * one space or line break between words, and " . " wherever a clause ends.
 */
function flatten(text: string): string {
  const parts = normalize(text.replace(/['’‘`´ʼ]/g, ""), "NFKD");
  return normalize(parts.replace(/[\u0300-\u036f]/g, ""))
    .toLowerCase().replaceAll("ß", "ss")
    .replace(
      /[^\p{L}\p{N}]{2,}|[^\p{L}\p{N} ]/gu,
      spellGap,
    );
}

function spellGap(gap: string): string {
  if (/[.,;:!?。、—]|\n\s?\n/.test(gap)) return " . ";
  return gap.includes("\n") ? "\n" : " ";
}
