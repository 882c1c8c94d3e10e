/** Dates that stand in a diary's own text: over each entry, or in a "Created" line. */
import { isWeekday } from "../calendar_words.ts";
import { findDate, type WrittenDate } from "../written_date.ts";

/** A line that opens with a date. */
export interface DateLine {
  /** `stamp`: jrnl's `[date time] Title`, or the same without brackets. */
  style: "heading" | "stamp" | "line";
  date: WrittenDate;
  /** The words after the date. */
  words: string;
  /** Where the line starts and ends in the text. */
  start: number;
  end: number;
}

/** A weekday, a date and a time fit in this. */
const REACH = 70;
/** What is said about an entry stands within its first lines. */
const OPENING = { lines: 8, length: 2000 };

const MARKUP = /^ {0,3}(?<hashes>#{1,6} {0,3})?[*_=[(–—~ -]{0,12}/;
const LABEL =
  /^(?:date|created|written|datum|erstellt|fecha|data|créé|дата|日期|日付)(?: (?:at|on|time|am|le|created))?[*_ ]{0,3}[:：]{1,2}[*_[ \t]{0,9}/iu;
const HAS_YEAR =
  /\d{4}\D{1,4}[\p{L}\d]|\d{8}|\d.{1,20}\d{4}|\d[./]\d\d?[./]\d\d/u;

/** Every such line outside a block of code, up to `limit`. */
export function findDateLines(text: string, limit = Infinity): DateLine[] {
  const lines: DateLine[] = [];
  let isCode = false;
  for (const { 0: line, index: start } of text.matchAll(/[^\n]+/g)) {
    if (line.startsWith("```")) isCode = !isCode;
    const found = !isCode && readLine(line);
    if (found) lines.push({ ...found, start, end: start + line.length });
    if (lines.length >= limit) break;
  }
  return lines;
}

/** The date that an entry gives itself: "Created: …", or a date as its first line. */
export function openingDate(text: string): WrittenDate | undefined {
  const lines = text.slice(0, OPENING.length).split("\n")
    .filter((line) => line.trim()).slice(0, OPENING.lines);
  for (const [index, line] of lines.entries()) {
    const found = readLine(line);
    if (!found) continue;
    const isLabelled = LABEL.test(line.replace(MARKUP, ""));
    // A title may stand above it.
    const isAlone = index <= 1 && found.words === "";
    if (isLabelled || isAlone || (index === 0 && found.style !== "line")) {
      return found.date;
    }
  }
}

function readLine(line: string): Omit<DateLine, "start" | "end"> | undefined {
  if (!HAS_YEAR.test(line.slice(0, REACH))) return;
  const { 0: markup, groups } = MARKUP.exec(line)!;
  const bare = line.slice(markup.length).replace(LABEL, "");
  const date = findDate(bare.slice(0, REACH), { follows: isOnlyWeekday });
  if (!date) return;
  const after = bare.slice(date.end);
  const words = wordsOf(after);
  if (groups!.hashes) return { style: "heading", date, words };
  if (date.clock !== undefined && markup.endsWith("[")) {
    return { style: "stamp", date, words };
  }
  // An item of a list, or a sentence that happens to start with a date.
  if (
    words &&
    (/^ *[*-] /.test(markup) ||
      /^(?:,|['’]s| \p{Ll}.*)/u.test(after) && date.clock === undefined)
  ) return;
  return {
    style: date.clock !== undefined && words ? "stamp" : "line",
    date,
    words,
  };
}

function isOnlyWeekday(before: string): boolean {
  const words = before.replace(/\b(?:the|den|der|le|el) $/i, "");
  return words === "" || isWeekday(words);
}

/** Without the markup that closes a date, a weekday, or jrnl's star. */
function wordsOf(after: string): string {
  const words = after.replace(/^(?: ?(?:г|r)\.)?[\s*_=#\])–—~:,.|·-]*/u, "")
    .trimEnd()
    .replace(/ ?[*#=]{1,6}$/, "");
  return words.length < 20 && isWeekday(words) ? "" : words;
}
