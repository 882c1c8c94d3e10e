/** Dates and titles in the names of files and folders. */
import { normalize } from "@/lib/record/normalize.ts";
import { isWeekday, monthNumber } from "../calendar_words.ts";
import { findDate, readDate, type WrittenDate } from "../written_date.ts";
import type { TextFile } from "./format.ts";

interface Named {
  date?: WrittenDate;
  title?: string;
}

/** A name like `2024-02-30` or `24-01-02` was meant as a date, readable or not. */
const MEANT_AS_DATE = /^(?:\d{4}|\d\d?)([._-])\d\d?\1(?:\d{4}|\d\d?)(?!\d)/;
/** Digits in a name that would give an earlier year are a serial number. */
const EARLIEST_NAMED_DAY = "1800";

const YEAR = String.raw`(?<year>\d{4})`;
const NAME = String.raw`(?<month>\p{L}{3,12})`;
/** `3`, `03`, or `03 March`. */
const NUMBER = String.raw`(?<month>\d\d?)(?:[ ._-]{1,3}\p{L}{3,12}|[月월])?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|[日일])?`;
const GAP = "[/ ._年년-]{1,3}";
/** After the day come some words, or the file in that day's folder. */
const REST = String.raw`(?<rest>(?:[ ._-][^/]*)?(?:/[^/]*)?)$`;
const BEFORE_DAY = /^(\p{L}{2,12}[,.]? |\d\d[._-]?(?=\d\d))(\d\d?(?!\d).*)/u;
const LAYOUTS = [
  `${YEAR}${GAP}${NUMBER}${GAP}${DAY}`,
  `${YEAR}${GAP}${NAME}${GAP}${DAY}`,
  `${YEAR}/${DAY}[ ._-]{1,2}${NAME}`,
  `${NAME}[ ._-]${YEAR}/${DAY}`,
  String.raw`${YEAR}(?<month>\d\d)/${DAY}`,
].map((layout) => new RegExp(`(?:^|/)${layout}${REST}`, "iu"));

/** The date of a file whose own name gives the day, alone or with its folders. */
export function readName(file: TextFile): Named {
  const { stem } = file;
  const found = findDate(stem.slice(0, 255));
  if (found && isPlausible(found, stem)) {
    return { date: found, title: titleOf(found.rest) };
  }
  const meant = MEANT_AS_DATE.exec(stem)?.[0];
  if (meant) return { date: readDate(meant), title: titleOf(stem) };
  const spread = readLayout(file);
  return spread?.isInName ? spread : { title: titleOf(stem) };
}

/** The date of the folder that a file is in. */
export function readFolders(file: TextFile): Named | undefined {
  const folder = foldersOf(file.path).at(-1)?.slice(0, 255) ?? "";
  const date = findDate(folder, (before) => before === "");
  return readLayout(file) ??
    (date && isPlausible(date, "")
      ? { date, title: titleOf(file.stem) }
      : undefined);
}

function readLayout(
  { path, stem }: TextFile,
): Named & { isInName: boolean } | undefined {
  const folders = foldersOf(path);
  const tail = [...folders, fromDay(stem, folders.at(-1))].join("/")
    .slice(-1000).normalize();
  for (const layout of LAYOUTS) {
    const { year, month, day, rest } = layout.exec(tail)?.groups ?? {};
    const date = year && findDate(`${year}-${month}-${day}`);
    if (date && isPlausible(date, "")) {
      const title = titleOf(rest.split("/").at(-1)!);
      return { date, title, isInName: !rest.includes("/") };
    }
  }
}

/** The nearest folders. A ZIP's own name is left out: it has the download's day. */
function foldersOf(path: string): string[] {
  return path.replace(/^.*\.zip\//is, "").split(/[/\\]/).slice(-5, -1);
}

/** The one year in `Diary 2024.txt` or `2024/diary.txt`. A backup's date is none. */
export function yearNamed(path: string): string | undefined {
  const years = new Set(
    path.slice(-500).split(/[/\\]/).slice(-2)
      .filter((name) => !/\.zip$/i.test(name) && !findDate(name))
      .flatMap((name) => name.match(/(?<!\d)(?:19|20)\d\d(?!\d)/g) ?? []),
  );
  return years.size === 1 ? [...years][0] : undefined;
}

/** In March's folder, `03-15`, `March 15` and `Friday 15` are all `15`. */
function fromDay(stem: string, folder = ""): string {
  const monthOf = (word: string) => parseInt(word) || monthNumber(word);
  const month = normalize(folder).match(/\p{L}+|\b\d\d?\b/gu)?.map(monthOf)
    .find(Boolean);
  const [, word, rest] = BEFORE_DAY.exec(normalize(stem)) ?? [];
  return month && word && (monthOf(word) === month || isWeekday(word))
    ? rest
    : stem;
}

function isPlausible(
  { written, readings }: WrittenDate,
  stem: string,
): boolean {
  const { day } = readings[0];
  const isVersionNumber = !/\d{4}/.test(written) && !stem.startsWith(written);
  return day >= EARLIEST_NAMED_DAY && day < "2100" && !isVersionNumber;
}

function titleOf(words: string): string | undefined {
  const title = words.slice(0, 255).normalize().replace(/\(\s*\)|\[\s*\]/g, "")
    .replace(/[\s_]+/g, " ").replace(/^[ ,.-]+|[ ,.-]+$/g, "");
  return /\p{L}/u.test(title) ? title : undefined;
}
