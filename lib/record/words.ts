/**
 * Counts words as a reader would: Unicode's word-like segments, rejoined
 * across one hyphen or a colon between digits. The segmenter slows down
 * sharply on long input, so it only ever sees a few pieces between breaks.
 *
 * @module
 */
import type { Edit } from "@/lib/run/edit.ts";

const BREAKS = "\\s。，、！？；";
const BREAK = new RegExp(`[${BREAKS}]`);
/** A run with no break at all is cut every 500 characters, to stay linear. */
const PIECE = new RegExp(`[^${BREAKS}]{1,500}`, "gu");
/** Starting the segmenter costs as much as many words, so pieces share a start. */
const BATCH_LENGTH = 200;
const ONE_PLAIN_WORD = /^[("“‘]?[a-z]+(?:['’][a-z]+)?[.,;:!?)"”’]*$/i;
const LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
const JOINER = /(?<=[\p{L}\p{M}\p{N}])[-‐‑]|(?<=\d):(?=\d)/uy;

let segmenter: Intl.Segmenter | undefined;

export function hasLetterOrDigit(text: string): boolean {
  return LETTER_OR_DIGIT.test(text);
}

export function countWords(text: string): number {
  let words = 0;
  let batch = "";
  for (const [piece] of text.matchAll(PIECE)) {
    if (ONE_PLAIN_WORD.test(piece)) words++;
    // No segment spans a line break, so each piece is cut as it would be alone.
    else if (hasLetterOrDigit(piece)) batch += batch ? `\n${piece}` : piece;
    if (batch.length < BATCH_LENGTH) continue;
    words += countSegments(batch);
    batch = "";
  }
  return batch ? words + countSegments(batch) : words;
}

function countSegments(pieces: string): number {
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  let words = 0;
  for (const { segment, index } of segmenter.segment(pieces)) {
    if (!hasLetterOrDigit(segment)) continue;
    JOINER.lastIndex = index - 1;
    if (index === 0 || !JOINER.test(pieces)) words++;
  }
  return words;
}

/** How many words an edit to `before` adds. Reads only the piece it touched. */
export function wordsAdded(before: string, edit: Edit): number {
  const editEnd = edit.offset + edit.removed.length;
  let start = edit.offset;
  let end = editEnd;
  while (start > 0 && !BREAK.test(before[start - 1])) start--;
  while (end < before.length && !BREAK.test(before[end])) end++;
  const head = before.slice(start, edit.offset);
  const tail = before.slice(editEnd, end);
  return countWords(head + edit.inserted + tail) -
    countWords(head + edit.removed + tail);
}

/** Chinese and Japanese are measured in characters as well as in words. */
export function countCjkCharacters(text: string): number {
  return text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu)?.length ??
    0;
}
