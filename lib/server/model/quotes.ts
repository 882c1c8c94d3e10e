/** The most words of a run that a public reflection repeats in a row. */
export const MAX_QUOTED_WORDS = 8;

/** Scripts that use no spaces are counted by the character. */
const UNSPACED = "\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}";
const WORD = new RegExp(
  `[${UNSPACED}]|[[\\p{L}\\p{M}\\p{N}]--[${UNSPACED}]]+`,
  "gv",
);

/** For each word, the phrase that starts there and is one word too long to quote. */
function longPhrases(words: RegExpExecArray[]): string[] {
  const keys = words.map(([word]) => word.toLowerCase());
  return keys.slice(MAX_QUOTED_WORDS).map((_, i) =>
    keys.slice(i, i + MAX_QUOTED_WORDS + 1).join(" ")
  );
}

/** Cuts each passage copied from `source` down to its first few words. */
export function clipQuotes(text: string, source: string): string {
  const words = [...text.matchAll(WORD)];
  const phrases = longPhrases(words);
  const copied = new Set(phrases)
    .intersection(new Set(longPhrases([...source.matchAll(WORD)])));
  let clipped = "";
  let from = 0;
  let isClipping = false;
  phrases.forEach((phrase, i) => {
    const wasClipping = isClipping;
    isClipping = copied.has(phrase);
    if (!isClipping) return;
    const [kept, dropped] = words.slice(i + MAX_QUOTED_WORDS - 1);
    if (!wasClipping) clipped += `${text.slice(from, endOf(kept))}…`;
    from = endOf(dropped);
  });
  return clipped + text.slice(from);
}

function endOf(word: RegExpExecArray): number {
  return word.index + word[0].length;
}
