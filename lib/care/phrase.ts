/**
 * Writes a list of phrases, one regular expression a line. A line that is
 * indented continues the one above. Keep a double letter in one piece, as in
 * `(?:cut|cutting)`: the text loses its doubles, and `cut(?:ting)?` would not.
 */
export function phrases(...parts: Parameters<typeof String.raw>): string[] {
  return String.raw(...parts).replace(/\n +/g, "").trim().split(/\n+/);
}

/** The phrase does not count when one of these words comes next on its line. */
export const unlessNext = (words: string): string => `(?!\\x20(?:${words})\\b)`;

/**
 * The phrase counts only at the end of a clause or a line, or before one of
 * these words: "I don't want to live" is not about life if a place follows.
 */
export const stopOr = (words: string): string =>
  `(?=\\n| \\.| ?$| (?:${words})\\b)`;

/** The phrase does not count straight after one of these words. */
export const unlessAfter = (words: string): string => `(?<!\\b(?:${words}) )`;

/** Up to three of these words, which change nothing. */
export const fillers = (words: string): string => `(?:(?:${words}) ){0,3}`;
