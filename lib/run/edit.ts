import { countWords, WORD_BREAK } from "@/lib/record/words.ts";

/** One change to a text: at `offset`, `removed` gave way to `inserted`. */
export interface Edit {
  offset: number;
  removed: string;
  inserted: string;
}

export interface Span {
  start: number;
  end: number;
}

/**
 * Finds the edit that turned `before` into `after`. The caret after it, and
 * the selection before it, settle what the two texts leave open (which `l` of
 * `hello` went) and spare a letter-by-letter walk through a long text.
 */
export function findEdit(
  before: string,
  after: string,
  caret: number,
  selection?: Span,
): Edit {
  const keptEnd = after.length - caret;
  const beforeEnd = before.length - keptEnd;
  const isEndKept = beforeEnd >= 0 &&
    before.slice(beforeEnd) === after.slice(caret);
  if (!isEndKept) return narrowestEdit(before, after, 0, 0);

  const offset = Math.min(caret, beforeEnd, selection?.start ?? Infinity);
  if (before.slice(0, offset) === after.slice(0, offset)) {
    const removed = before.slice(offset, beforeEnd);
    return { offset, removed, inserted: after.slice(offset, caret) };
  }
  // Autocorrect and input methods rewrite a little way behind the caret.
  const near = Math.max(0, offset - 64);
  const keptStart = before.slice(0, near) === after.slice(0, near) ? near : 0;
  return narrowestEdit(before, after, keptStart, keptEnd);
}

function narrowestEdit(
  before: string,
  after: string,
  start: number,
  end: number,
): Edit {
  const shortest = Math.min(before.length, after.length);
  while (start + end < shortest && before[start] === after[start]) start++;
  while (start + end < shortest && before.at(-1 - end) === after.at(-1 - end)) {
    end++;
  }
  return {
    offset: start,
    removed: before.slice(start, before.length - end),
    inserted: after.slice(start, after.length - end),
  };
}

/**
 * Where an offset ends up after an edit. One inside the erased text moves to
 * the edit's start.
 */
export function shiftOffset(offset: number, edit: Edit): number {
  if (offset <= edit.offset) return offset;
  if (offset < edit.offset + edit.removed.length) return edit.offset;
  return offset - edit.removed.length + edit.inserted.length;
}

/** How many words an edit to `before` adds. Reads only between the nearest breaks. */
export function wordsAdded(before: string, edit: Edit): number {
  const editEnd = edit.offset + edit.removed.length;
  let start = edit.offset;
  let end = editEnd;
  while (start > 0 && !WORD_BREAK.test(before[start - 1])) start--;
  while (end < before.length && !WORD_BREAK.test(before[end])) end++;
  const head = before.slice(start, edit.offset);
  const tail = before.slice(editEnd, end);
  return countWords(head + edit.inserted + tail) -
    countWords(head + edit.removed + tail);
}
