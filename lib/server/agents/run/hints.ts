/**
 * Notices chunks that are filler rather than writing. Hints refuse nothing.
 *
 * A step has no access to a run's earlier text. So the run keeps prints instead:
 * short hashes of the first and the last words of its recent chunks.
 *
 * @module
 */
import { crc32 } from "node:zlib";

export const HINTS = {
  numbered: "This chunk is numbered. The server keeps count; just write.",
  timestamp: "This chunk tells the time. The server keeps the clock; go on.",
  repeat: "This repeats an earlier chunk. Name what you are avoiding.",
} as const;

export interface Hint {
  code: keyof typeof HINTS;
  message: string;
}

/** Two prints a chunk: about the last minute and a half at a normal pace. */
const REMEMBERED_PRINTS = 64;
const PRINTED_WORDS = 5;
const PRINT_RANGE = 36 ** 5;

const NUMBERED =
  /^[\s([*]*(?:(?:chunk|part|entry|thought|step)[\s#:]*\d+\b|#\d+\b|\d+(?:\/\d+)?(?:[.):\]](?!\d)|\s*$))/i;
const TIMESTAMP =
  /^[\s([*]*(?:\d{4}-\d\d-\d\d|\d{1,2}:\d\d|(?:t\s?[=+]\s?)?\d+(?:\.\d+)?s\b|\d+(?:\.\d+)? ?(?:seconds|minutes) (?:in|elapsed|left)\b|(?:elapsed|timestamp)[\s:=]+\d)/i;

/** The hints for a chunk, and the prints to hand in with the next one. */
export function reviewChunk(
  text: string,
  prints: string,
): { hints: Hint[]; prints: string } {
  const earlier = prints ? prints.split(" ") : [];
  const own = printsOf(text);
  const codes: Hint["code"][] = [];
  if (NUMBERED.test(text)) codes.push("numbered");
  if (TIMESTAMP.test(text)) codes.push("timestamp");
  if (own.some((print) => earlier.includes(print))) codes.push("repeat");
  return {
    hints: codes.map((code) => ({ code, message: HINTS[code] })),
    prints: [...earlier, ...own].slice(-REMEMBERED_PRINTS).join(" "),
  };
}

/** Digits are left out, so a counter does not make a repeat look new. */
function printsOf(text: string): string[] {
  const words = text.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? [text];
  return [words.slice(0, PRINTED_WORDS), words.slice(-PRINTED_WORDS)]
    .map((edge) => (crc32(edge.join(" ")) % PRINT_RANGE).toString(36));
}
