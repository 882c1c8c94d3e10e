/** Many entries in one file, each under a line with its date. */
import { MAX_IMPORT_ENTRIES } from "../problem.ts";
import { findDateLines, type FoundLine, yearOfPeriod } from "./date_lines.ts";
import type { DiaryEntry, Finding } from "./format.ts";
import { yearNamed } from "./path_dates.ts";

/** More than this after a date is the entry itself, and not its title. */
const LONGEST_TITLE = 120;
const RULE = /^ *(?:[-=*_~] ?){3,}$/;
const HEADING_ABOVE = /(?<![^\n])#{1,6} ([^\n]+)\n+$/;

/** The entries of a file that was read as `whole`, if it is a diary. */
export function splitDiary(
  path: string,
  whole: DiaryEntry,
): Finding[] | undefined {
  const { text } = whole;
  const found = findDateLines(text, 2 * MAX_IMPORT_ENTRIES, yearNamed(path));
  const lines = withHeadings(entryLines(found, whole), text);
  // An essay may quote two dates, but it does not spend most of itself on them.
  if (
    lines.length < 2 ||
    lines[0].start > Math.max(text.length / 2, LONGEST_TITLE)
  ) return;
  const days = new Set(
    [whole, ...lines].map(({ date }) => date.readings[0]?.day),
  );
  // One day's note, with the times of day in it.
  if (whole.hasOwnDate && days.size === 1) return;
  const entries = lines.map(({ date, words, end }, i): Finding => {
    const body = withoutDividers(text.slice(end, lines[i + 1]?.start));
    const isTitle = words.length <= LONGEST_TITLE && body.trim() !== "";
    return {
      source: `${path}, entry ${i + 1}`,
      entry: isTitle
        ? { date, title: words, text: body }
        : { date, text: `${words}\n${body}` },
    };
  });
  return [
    { source: path, whole, entries: entries.length },
    ...preface(path, whole, withoutDividers(text.slice(0, lines[0].start))),
    ...entries,
  ];
}

/** A diary keeps to one style. Lines in another are part of an entry. */
function entryLines(all: FoundLine[], whole: DiaryEntry): FoundLine[] {
  const { text, isUndated } = whole;
  // A note may have both "Created:" and "Date:".
  const { label } = all.find((line) => line.label) ?? {};
  // In a note that is about one day, "May 5" is a plan or a memory.
  const isOneDay = whole.hasOwnDate || (!isUndated && all[0]?.isYearless);
  const lines = all.filter((line) => !line.label || line.label === label)
    .filter(({ isYearless, level }) =>
      !isYearless || (!isOneDay && level === all[0].level)
    );
  const { heading = [], stamp = [], line = [], placed = [] } = Object.groupBy(
    lines,
    ({ style }) => style,
  );
  const alone = line.filter(({ words }) => words === "");
  const [usual] = [heading, stamp, alone].filter(({ length }) => length > 1)
    .sort((a, b) => a[0].start - b[0].start);
  if (usual === heading) {
    return lines.filter(({ style, level }) =>
      style === "heading" || level === heading[0].level
    );
  }
  const plain = lines.filter(({ style }) =>
    style === "stamp" || style === "line"
  );
  // Whoever stamps their entries may leave one untitled.
  if (usual === stamp) {
    return plain.filter(({ date }) => date.clock !== undefined);
  }
  // In the middle of a paragraph, a date with words after it is a sentence.
  if (usual === alone) {
    return plain.filter(({ words, start }) =>
      words === "" || start === 0 || text.startsWith("\n\n", start - 2)
    );
  }
  // With words beside every date, only a file that starts so is a diary.
  return [plain, isUndated ? placed : []].find((some) =>
    some.length > 1 && some[0].start <= LONGEST_TITLE
  ) ?? [];
}

/** Where each date stands alone under a heading, the heading is its title. */
function withHeadings(lines: FoundLine[], text: string): FoundLine[] {
  const titled = lines.flatMap((line) => {
    const from = Math.max(0, line.start - LONGEST_TITLE);
    const above = HEADING_ABOVE.exec(text.slice(from, line.start));
    return above && !line.words && line.level === 0
      ? { ...line, words: above[1], start: from + above.index }
      : [];
  });
  return titled.length === lines.length ? titled : lines;
}

/** What stands before the first entry: nothing, the diary's title, or more writing. */
function preface(path: string, whole: DiaryEntry, text: string): Finding[] {
  const words = text.trim();
  if (words === "") return [];
  if (words.length <= LONGEST_TITLE && !/[.!?。！？]$/m.test(words)) {
    return [{ source: path, skipped: `its title, ${JSON.stringify(words)}` }];
  }
  return [{
    source: `${path}, before entry 1`,
    entry: { ...whole, text },
  }];
}

/** A rule under a date belongs to no entry, nor a rule or a month after one. */
function withoutDividers(text: string): string {
  const lines = text.split("\n").slice(text.startsWith("\n") ? 1 : 0);
  const isRule = (line = "") => line.length <= 200 && RULE.test(line);
  const last = lines.findLastIndex((line) =>
    line.trim() && !isRule(line) && !(line[0] === "#" && yearOfPeriod(line))
  );
  return lines.slice(isRule(lines[0]) ? 1 : 0, last + 1).join("\n");
}
