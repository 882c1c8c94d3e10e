/** Many entries in one file, each under a line with its date. */
import { MAX_IMPORT_ENTRIES } from "../problem.ts";
import { type DateLine, findDateLines } from "./date_lines.ts";
import type { Entry, Finding } from "./format.ts";

/** More than this after a date is the entry itself, and not its title. */
const LONGEST_TITLE = 120;
const RULE = /^ *(?:[-=*_~] ?){3,}$/;

/** The entries of a file that was read as `whole`, if it is a diary. */
export function splitDiary(path: string, whole: Entry): Finding[] | undefined {
  const { text } = whole;
  const lines = entryLines(findDateLines(text, 2 * MAX_IMPORT_ENTRIES));
  // An essay may quote two dates, but it does not spend most of itself on them.
  if (
    lines.length < 2 ||
    lines[0].start > Math.max(text.length / 2, LONGEST_TITLE)
  ) return;
  const days = new Set(
    [whole, ...lines].map(({ date }) => date.readings[0]?.day),
  );
  // One day's note, with the times of day in it.
  if (!whole.isUndated && !whole.formerly?.isUndated && days.size === 1) return;
  const entries = lines.map(({ date, words, end }, i): Finding => {
    const body = withoutRules(text.slice(end, lines[i + 1]?.start));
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
    ...preface(path, whole, withoutRules(text.slice(0, lines[0].start))),
    ...entries,
  ];
}

/** A diary keeps to one style. Lines in another are part of an entry. */
function entryLines(lines: DateLine[]): DateLine[] {
  const inStyle = (style: DateLine["style"]) =>
    lines.filter((line) => line.style === style);
  const [headings, stamps, others] = [
    inStyle("heading"),
    inStyle("stamp"),
    inStyle("line"),
  ];
  const alone = others.filter(({ words }) => words === "");
  const usual = [headings, stamps, alone].filter(({ length }) => length > 1)
    .sort((a, b) => a[0].start - b[0].start)[0];
  if (usual === headings) return headings;
  // Whoever stamps their entries may leave one untitled.
  const isStamped = ({ style, date }: DateLine) =>
    style !== "heading" && date.clock !== undefined;
  if (usual === stamps) return lines.filter(isStamped);
  const plain = lines.filter(({ style }) => style !== "heading");
  // With words after every date, only a file that starts so is a diary.
  return usual || plain[0]?.start <= LONGEST_TITLE ? plain : [];
}

/** What stands before the first entry: nothing, the diary's title, or more writing. */
function preface(path: string, whole: Entry, text: string): Finding[] {
  const words = text.trim();
  if (words === "") return [];
  if (words.length <= LONGEST_TITLE && !/[.!?。！？]$/m.test(words)) {
    return [{ source: path, skipped: `its title, ${JSON.stringify(words)}` }];
  }
  return [{
    source: `${path}, before entry 1`,
    entry: { ...whole, text, formerly: undefined },
  }];
}

/** A line of dashes under a date, or between entries, belongs to neither. */
function withoutRules(text: string): string {
  const lines = text.trimEnd().split("\n").slice(text.startsWith("\n") ? 1 : 0);
  const isRule = (line = "") => line.length <= 200 && RULE.test(line);
  return lines.slice(
    isRule(lines[0]) ? 1 : 0,
    isRule(lines.at(-1)) ? -1 : undefined,
  ).join("\n");
}
