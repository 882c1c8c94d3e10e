/**
 * A text as a reader sees it: paragraphs, scene breaks and emphasis. A piece's
 * page, Copy and every download are made from this. Any other sign is text.
 *
 * @module
 */
export interface Span {
  text: string;
  /** How many asterisks stood on each side: 1 is italic, 2 bold and 3 both. */
  stars: number;
}

export interface Paragraph {
  /** The line as it was typed, without its indent. */
  typed: string;
  spans: Span[];
  /** The line holds only signs that divide scenes, such as `* * *` or `---`. */
  isBreak: boolean;
  /** By its first letter. Undefined if it has none. */
  direction?: "ltr" | "rtl";
}

const { raw } = String;
const LINE_END = /[\n\v\f\r\u0085\u2028\u2029]/;
/** XML forbids most of these, and none of them can be seen. */
const UNPRINTABLE = /[\p{Cc}\ufffe\uffff]/gu;
const BREAK = /^(?:[#*⁂]|[-*#~_=•·—][-*#~_=•·— ]{2,80})$/;
const RIGHT_TO_LEFT =
  /[\p{sc=Arab}\p{sc=Hebr}\p{sc=Syrc}\p{sc=Thaa}\p{sc=Nkoo}\p{sc=Adlm}]/u;
/** Chinese and Japanese put no space between words, nor beside their own signs. */
const UNSPACED =
  raw`[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}ー\u3000-\u303f\uff00-\uff65]`;
const IN_WORD = raw`[[\p{L}\p{M}\p{N}*\\]--${UNSPACED}]`;
/** The asterisks must hug whole words, so `2 * 3`, `2*3*4` and `(*)` stay. */
const EMPHASIS = new RegExp(
  raw`(?<!${IN_WORD})(\*{1,3})(?![\s\)\],;:!?\/])(?=[^*]*[\p{L}\p{N}])` +
    raw`([^*]+)(?<![\s\(\[\/\\])\1(?!${IN_WORD})`,
  "v",
);

/** Enough of a text's end, or of its start, to tell whether a sentence goes on. */
const EDGE_LENGTH = 100;
const FINISHED =
  /(?:[\p{Sentence_Terminal}…\p{Extended_Pictographic}]|[—–-]["”’»])[\p{Pe}\p{Pf}\p{Pi}\p{M}\p{Sk}"'*\s]*$/u;
const TITLE_OF_PERSON = /\b(?:Mrs?|Ms|Dr|Prof)\.\s*$/;
const NO_SPACE_BEFORE = new RegExp(raw`^(?:[\s,.;:!?\)]|${UNSPACED})`, "v");
const NO_SPACE_AFTER = new RegExp(raw`(?:[\s\(]|\S—|${UNSPACED})$`, "v");

/** Each line that is not blank is a paragraph. */
export function paragraphsOf(text: string): Paragraph[] {
  return text.split(LINE_END).map(oneLine).filter(Boolean).map((typed) => ({
    typed,
    // Splitting leaves plain text, asterisks and emphasised text in turn.
    spans: typed.split(EMPHASIS).flatMap((text, i, all) =>
      i % 3 === 1 || !text
        ? []
        : { text, stars: i % 3 === 0 ? 0 : all[i - 1].length }
    ),
    isBreak: BREAK.test(typed),
    direction: directionOf(typed),
  }));
}

/** A title or a line, with only what every format can hold. */
export function oneLine(text: string): string {
  return text.toWellFormed().replace(UNPRINTABLE, " ").trim();
}

export function directionOf(text: string): Paragraph["direction"] {
  const letter = text.match(/\p{L}/u)?.[0];
  return letter ? RIGHT_TO_LEFT.test(letter) ? "rtl" : "ltr" : undefined;
}

/** What goes between two runs: a new paragraph, unless a sentence is unfinished. */
export function glueBetween(earlier: string, later: string): "\n" | " " | "" {
  const end = earlier.slice(-EDGE_LENGTH).split(LINE_END).at(-1)!;
  const [start] = later.slice(0, EDGE_LENGTH).split(LINE_END);
  if ([end, start].map(oneLine).some((line) => !line || BREAK.test(line))) {
    return "\n";
  }
  const namesSpeaker = /["”’»]\s*$/.test(end) && /^\s*\p{Ll}/u.test(start);
  if (FINISHED.test(end) && !TITLE_OF_PERSON.test(end) && !namesSpeaker) {
    return "\n";
  }
  return NO_SPACE_AFTER.test(end) || NO_SPACE_BEFORE.test(start) ? "" : " ";
}

/** The runs' texts, with each paragraph moved whole to the run that began it. */
export function joinRuns(texts: string[]): string[] {
  const joined = texts.map(() => "");
  let open = 0;
  texts.forEach((text, i) => {
    const glue = glueBetween(texts[i - 1] ?? "", text);
    const cut = glue === "\n" ? 0 : `${text}\n`.search(LINE_END);
    if (cut > 0) joined[open] += glue + text.slice(0, cut);
    if (cut < text.length) joined[open = i] = text.slice(cut);
  });
  return joined;
}

/** Asterisks alone are the one scene break that a format may spell its own way. */
export function isAsterisks({ typed }: Paragraph): boolean {
  return /^(?:\* *){3,}$/.test(typed);
}
