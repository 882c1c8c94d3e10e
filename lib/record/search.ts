/**
 * Full-text search that ignores case and accents. Folding every text would cost
 * more than reading it, so the query is unfolded instead: each of its letters
 * becomes a pattern for all its spellings, and the text is scanned as it is.
 * A term matches anywhere, so scripts without spaces need no word boundaries.
 *
 * @module
 */

/** The first match, with some of the text on either side. */
export interface Snippet {
  before: string;
  match: string;
  after: string;
}

/** Gives a snippet if the text holds every term of the query. */
type Matcher = (text: string) => Snippet | undefined;

export const MAX_QUERY_LENGTH = 100;

const BEFORE_LENGTH = 60;
const AFTER_LENGTH = 120;

/** Accents, Hebrew points and Arabic vowels. Other scripts' marks are letters. */
const ACCENTS = "\\u0300-\\u036f\\u0591-\\u05bd\\u05c1\\u05c2\\u064b-\\u0655";
const ACCENT = new RegExp(`[${ACCENTS}]`, "g");

/** Spellings that Unicode does not take apart. */
const PLAIN: Record<string, string> = {
  "ß": "ss",
  "æ": "ae",
  "œ": "oe",
  "ø": "o",
  "ł": "l",
  "đ": "d",
  "ħ": "h",
  "ı": "i",
  "ς": "σ",
  "’": "'",
  "‘": "'",
  "“": '"',
  "”": '"',
};
const LIGATURES: Record<string, string> = {
  ss: "ßẞ",
  ae: "æǽǣ",
  oe: "œ",
  fi: "ﬁ",
  fl: "ﬂ",
};
const UNIT = new RegExp(`${Object.keys(LIGATURES).join("|")}|[^]`, "gu");

/** Latin, Greek, Cyrillic, Arabic, quotation marks and full-width forms. */
const SPELLED_BLOCKS = [
  [0xc0, 0x4ff],
  [0x622, 0x626],
  [0x1e00, 0x201f],
  [0xff01, 0xff9d],
];

let spellings: Map<string, string> | undefined;

/**
 * Terms are separated by spaces, and double quotes hold a phrase together. A
 * query with no term matches nothing.
 */
export function createMatcher(query: string): Matcher {
  if (query.length > MAX_QUERY_LENGTH) {
    throw new RangeError(
      `A search has at most ${MAX_QUERY_LENGTH} characters, not ${query.length}`,
    );
  }
  const terms = [...fold(query).matchAll(/"([^"]+)"|[^\s"]+/g)]
    .map(([word, phrase]) => (phrase ?? word).trim().replace(/\s+/g, " "));
  const patterns = [...new Set(terms)].filter(Boolean).map((term) =>
    new RegExp(term.replace(UNIT, patternOf), "i")
  );
  const [first, ...others] = patterns;
  return (text) => {
    const found = first?.exec(text);
    if (!found || !others.every((other) => other.test(text))) return undefined;
    return snippetAt(text, found.index, found.index + found[0].length);
  };
}

function fold(text: string): string {
  return text.normalize("NFKD").toLowerCase().replace(ACCENT, "")
    .normalize("NFC").replace(/[^ -~]/g, (letter) => PLAIN[letter] ?? letter);
}

function spellingsOf(letter: string): string {
  if (!spellings) {
    spellings = new Map();
    for (const [first, last] of SPELLED_BLOCKS) {
      for (let code = first; code <= last; code++) {
        const spelling = String.fromCharCode(code);
        const plain = fold(spelling);
        spellings.set(plain, (spellings.get(plain) ?? "") + spelling);
      }
    }
  }
  return letter + (spellings.get(letter) ?? "");
}

function patternOf(unit: string): string {
  if (unit === " ") return "\\s+";
  if (Object.hasOwn(LIGATURES, unit)) {
    return `(?:${[...unit].map(patternOf).join("")}|[${LIGATURES[unit]}])`;
  }
  if (unit.length > 1) return escape(unit);
  const whole = `[${escape(spellingsOf(unit))}]`;
  // Files from a Mac may hold kana and Hangul in pieces.
  const pieces = unit.normalize("NFD");
  return pieces === unit ? `${whole}[${ACCENTS}]*` : `(?:${whole}|${pieces})`;
}

function escape(text: string): string {
  return text.replace(/[\\\]^-]/g, "\\$&");
}

function snippetAt(text: string, start: number, end: number): Snippet {
  let before = text.slice(Math.max(0, start - BEFORE_LENGTH), start);
  let after = text.slice(end, end + AFTER_LENGTH);
  // Cut at a space if one is near, and never inside a surrogate pair.
  if (start > BEFORE_LENGTH) {
    before = "…" + before.replace(/^\S{0,20}\s+|^[\udc00-\udfff]/, "");
  }
  if (end + AFTER_LENGTH < text.length) {
    after = after.replace(/\s+\S{0,20}$|[\ud800-\udbff]$/, "") + "…";
  }
  const oneLine = (part: string) => part.replace(/\s+/g, " ");
  return {
    before: oneLine(before).trimStart(),
    match: oneLine(text.slice(start, end)),
    after: oneLine(after).trimEnd(),
  };
}
