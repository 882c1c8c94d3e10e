import { type Prose, sentenceOf, type Span } from "./prose.ts";

/** Quotes the writer. Every method takes places counted in words. */
export interface Quoter {
  /** Exactly these words. */
  phrase(span: Span): string;
  /** These words, with an ellipsis where they cut a sentence. */
  passage(span: Span): string;
  /** From this word towards the end of its sentence. */
  from(word: number, most?: number): string;
  /** The words of its sentence that lead up to, and include, this one. */
  upTo(word: number, most?: number): string;
  /** Its sentence, or as much around this word as fits. */
  around(word: number): string;
}

/** The most words in a quotation that anyone may read. */
const PUBLIC_QUOTE_WORDS = 6;
const PRIVATE_QUOTE_WORDS = 32;
const MAX_QUOTE_LENGTH = 320;

const RIGHT_TO_LEFT = /[\u0590-\u08ff]/;
const DIRECTION_MARK = /[\u202a-\u202e\u2066-\u2069]/g;
/** Addresses, links and keys: nothing a public page should repeat. */
const IDENTIFIER = /[!-~]*(?:@|:\/\/|\d{5})[!-~]*|[!-~]{25,}/g;

export function createQuoter(prose: Prose, isPublic: boolean): Quoter {
  const { words, text } = prose;
  const perWord = prose.language === "unspaced" ? 2 : 1;
  const limit = (most = Infinity) =>
    perWord *
    Math.min(most, isPublic ? PUBLIC_QUOTE_WORDS : PRIVATE_QUOTE_WORDS);

  function spell({ first, end }: Span): string {
    const opening = words[first].start;
    const start = /[¿¡《]/.test(text.charAt(opening - 1))
      ? opening - 1
      : opening;
    const last = words[end - 1].end;
    const isBracketed = /[)》]/.test(text.charAt(last)) &&
      /[(《]/.test(text.slice(start, last));
    const stop = Math.min(
      last + (isBracketed ? 1 : 0),
      start + MAX_QUOTE_LENGTH,
    );
    const spelled = text.slice(start, stop).toWellFormed()
      .replace(/[“«「]|(?<=^|[\s(—])"/g, "‘").replace(/["”»」]/g, "’").replace(
        DIRECTION_MARK,
        "",
      ).replace(/[\s\p{Cc}]+/gu, " ");
    return isPublic ? spelled.replace(IDENTIFIER, "…") : spelled;
  }

  function excerpt(first: number, end: number): string {
    const sentence = sentenceOf(prose, end - 1);
    return enclose(
      (first > sentenceOf(prose, first).first ? "…" : "") +
        (words[first].isSpoken ? "‘" : "") +
        spell({ first, end }) +
        (end < sentence.end ? "…" : sentence.stop) +
        (words[end - 1].isSpoken ? "’" : ""),
    );
  }

  /** A cut moves to a comma, if one is in the far half of the quotation. */
  function cutAtClause(cut: number, anchor: number): number {
    const step = Math.sign(anchor - cut);
    for (let i = 0; i < Math.abs(anchor - cut) / 2; i++) {
      if (words[cut + i * step].opensClause) return cut + i * step;
    }
    return cut;
  }

  function from(first: number, most?: number): string {
    let cut = first + limit(most);
    const { end } = sentenceOf(prose, first);
    // A whole clause matters more than brevity, up to the longest quotation.
    while (cut < Math.min(end, first + limit()) && !words[cut].opensClause) {
      cut++;
    }
    return excerpt(first, cut >= end ? end : cutAtClause(cut, first));
  }

  return {
    phrase: (span) => enclose(spell(span)),
    passage: ({ first, end }) => excerpt(first, end),
    from,
    upTo(word, most) {
      const cut = word + 1 - limit(most);
      const { first } = sentenceOf(prose, word);
      return excerpt(cut <= first ? first : cutAtClause(cut, word), word + 1);
    },
    around(word) {
      const { first, end } = sentenceOf(prose, word);
      const size = limit();
      const cut = Math.min(word - Math.floor(size / 3), end - size);
      if (cut <= first) return from(first);
      const start = cutAtClause(cut, word);
      return start + size >= end || word - start < size / 2
        ? from(start)
        : excerpt(start, start + size);
    },
  };
}

function enclose(words: string): string {
  // Unicode's isolate marks stop Hebrew or Arabic from reordering the English around it.
  return RIGHT_TO_LEFT.test(words) ? `“\u2068${words}\u2069”` : `“${words}”`;
}
