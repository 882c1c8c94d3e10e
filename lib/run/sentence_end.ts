/** Enough for a last word, its full stop, closing quotes and some blank lines. */
const TAIL_LENGTH = 40;
const FULL_STOP = /\p{Sentence_Terminal}[\p{Pe}\p{Pf}\p{Pi}"'*_\s]*$/u;
/** These dots promise more: an ellipsis, an initial, a number or a title. */
const OPEN_DOT =
  /(\.|(^|[\s.])(\p{L}|\d{1,2}|Mrs?|Ms|Dr|St|Prof|Sra?|vs))\.\s*$/u;

/**
 * Whether the text before `offset` ends a sentence. In doubt it does not, since
 * a wrong yes seals a run while its writer is still thinking.
 */
export function endsSentence(text: string, offset = text.length): boolean {
  const tail = text.slice(Math.max(0, offset - TAIL_LENGTH), offset);
  return FULL_STOP.test(tail) && !OPEN_DOT.test(tail);
}
