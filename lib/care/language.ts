/**
 * How a language's phrases are written. Commas and line breaks separate them.
 *
 * | Written          | Means                                              |
 * | ---------------- | -------------------------------------------------- |
 * | `(die, be dead)` | one of these                                       |
 * | `[really, so]`   | one of these, or nothing                           |
 * | `<act>`          | any phrase of the list with that name              |
 * | `…`              | up to six words of the same sentence               |
 * | `.`              | the end of a clause, a line or the text            |
 * | `suicid*`        | any word that begins so                            |
 * | `#`              | a number                                           |
 *
 * Letter case, accents, apostrophes, hyphens and most double letters do not
 * matter. A line that is indented further continues the bracket above it.
 *
 * @module
 */
import { spellingsIn } from "./tokens.ts";

export interface Language {
  /** Each entry is a word of the phrases, then other ways in which it is typed. */
  spellings: string;
  /** Words that may stand anywhere in a phrase, such as swearing. */
  fillers: string;
  lists: Record<string, string>;
  /** These call for care, whatever follows them. */
  statements: string;
  /** A statement does not count if its last word is part of one of these. */
  denials: string;
  /** The same, but an idiom never reaches over a line break. */
  idioms: string;
  /** A sentence with one of these is never quoted. */
  graveWords: string;
  /** Nor is a sentence with one of these and one of the same language's `writerWords`. */
  nearWords: string;
  writerWords: string;
  /** Grave or near words do not count within these, which tell of a loss. */
  losses: string;
}

/** A word to match, or a choice among phrases. */
export type Part = string | Phrase[];
export type Phrase = Part[];

export const ANY_WORD = "…";
const GAP_WORDS = 6;
const SYMBOL = /<\w+>|[()[\],\n…]|[^\s()[\],…<]+/g;

/** Returns a function that reads phrases which may name these lists. */
export function createParser(
  lists: Language["lists"],
): (source: string) => Phrase[] {
  const parsed = new Map<string, Phrase[]>();

  function list(name: string): Phrase[] {
    if (!lists[name]) throw new Error(`No care list is named <${name}>`);
    if (!parsed.has(name)) parsed.set(name, parse(lists[name]));
    return parsed.get(name)!;
  }

  function choice(symbols: string[], closer?: string): Phrase[] {
    const phrases: Phrase[] = [[]];
    for (let symbol; (symbol = symbols.pop()) !== closer;) {
      if (!symbol || symbol === ")" || symbol === "]") {
        throw new Error("A bracket in a care list has no partner");
      }
      if (symbol === "," || symbol === "\n") phrases.push([]);
      else phrases.at(-1)!.push(...partsOf(symbol, symbols));
    }
    return phrases.filter(({ length }) => length > 0);
  }

  function partsOf(symbol: string, symbols: string[]): Part[] {
    if (symbol === "(") return [choice(symbols, ")")];
    if (symbol === "[") return [[...choice(symbols, "]"), []]];
    if (symbol === "…") return [gapOf(GAP_WORDS)];
    if (symbol === "." || symbol === "#") return [symbol];
    if (symbol.startsWith("<")) return [list(symbol.slice(1, -1))];
    const words = spellingsIn(symbol.replace(/\*$/, ""));
    return symbol.endsWith("*") ? words.with(-1, `${words.at(-1)}*`) : words;
  }

  function parse(source: string): Phrase[] {
    return choice((source.match(SYMBOL) ?? []).reverse());
  }

  return parse;
}

function gapOf(words: number): Phrase[] {
  return words === 0 ? [[]] : [[], [ANY_WORD, gapOf(words - 1)]];
}
