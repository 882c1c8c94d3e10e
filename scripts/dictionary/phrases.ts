/** Finds the phrases that a dictionary may hold, and how common each short string is. */

const MAX_WORDS = 4;

/** A phrase must be in this share of the texts, so that it belongs to no one book. */
const MIN_SHARE_OF_TEXTS = 1 / 3;

/** Strings of these lengths stand in for the matches that deflate will find. */
export const GRAM_LENGTHS = [4, 6, 8, 11];

/** Below 1, so that one author's habit counts for less than everyone's. */
const HABIT_EXPONENT = 0.8;

/** How a phrase writes a paragraph break, so that it fits on one line. */
export const BREAK = "¶";

const WORD = /[A-Za-z]+(?:['’][a-z]+)?/g;
const PLAIN_TOKEN =
  /^["“]?[A-Za-z]+(?:['’][a-z]+)?[,.;?!]?["”]?(?:¶["“]?[A-Za-z]+(?:['’][a-z]+)?,?)?$/;

/** The text that deflate is given for phrases written one to a line. */
export function toDictionary(lines: string): string {
  return lines.replace(/\r?\n/g, " ").replaceAll(BREAK, "\n\n");
}

function countAll(items: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

export function* gramsOf(text: string): Iterable<string> {
  for (const length of GRAM_LENGTHS) {
    for (let end = length; end <= text.length; end++) {
      yield text.slice(end - length, end);
    }
  }
}

export function gramWeights(texts: string[]): Map<string, number> {
  const weights = new Map<string, number>();
  for (const text of texts) {
    for (const [gram, count] of countAll(gramsOf(text))) {
      // Weights start at -1, so a string that was seen only once counts for
      // nothing.
      weights.set(gram, (weights.get(gram) ?? -1) + count ** HABIT_EXPONENT);
    }
  }
  return weights;
}

/**
 * Keeps names out of the dictionary. A capitalised word is allowed only if it
 * is `I`, or is more often written in lower case.
 */
function wordFilter(
  texts: string[],
  refused: RegExp,
): (word: string) => boolean {
  const counts = countAll(texts.join(" ").match(WORD) ?? []);
  return (word) => {
    const lower = word.toLowerCase();
    if (refused.test(lower)) return false;
    if (word === lower || /^I(['’]|$)/.test(word)) return true;
    return (counts.get(lower) ?? 0) > counts.get(word)! &&
      word.slice(1) === lower.slice(1);
  };
}

function phrasesOf(
  text: string,
  isAllowed: (word: string) => boolean,
): Set<string> {
  const tokens = text.split(" ");
  const wordCounts = tokens.map((token) => {
    const words = token.match(WORD) ?? [];
    return PLAIN_TOKEN.test(token) && words.every(isAllowed)
      ? words.length
      : Infinity;
  });
  const phrases = new Set<string>();
  for (let start = 0; start < tokens.length; start++) {
    for (
      let end = start, words = 0;
      (words += wordCounts[end]) <= MAX_WORDS;
      end++
    ) {
      phrases.add(tokens.slice(start, end + 1).join(" "));
    }
  }
  return phrases;
}

/** The words and short phrases that many of `texts` share, without names or `refused` words. */
export function sharedPhrases(texts: string[], refused: RegExp): string[] {
  const isAllowed = wordFilter(texts, refused);
  const sightings = countAll(
    texts.flatMap((text) => [...phrasesOf(text, isAllowed)]),
  );
  const needed = Math.max(2, Math.round(texts.length * MIN_SHARE_OF_TEXTS));
  return [...sightings].filter(([, count]) => count >= needed).map(([phrase]) =>
    phrase
  );
}
