/**
 * Any Markdown or text file, as one entry. It is dated by its front matter,
 * else by its name, else by the file's time.
 *
 * @module
 */
import { splitFrontMatter } from "../front_matter.ts";
import { Unreadable } from "../problem.ts";
import { findDate, readDate, type WrittenDate } from "../written_date.ts";
import type { Format, TextFile } from "./format.ts";

const DATE_FIELDS = ["date", "created", "created_at", "date created"];

/** A name like `2024-02-30` or `24-01-02` was meant as a date, readable or not. */
const MEANT_AS_DATE = /^(?:\d{4}|\d\d?)([._-])\d\d?\1(?:\d{4}|\d\d?)(?!\d)/;
/** Some diaries keep `2024/01/02.md`. */
const DATE_IN_FOLDERS = /(?:^|\/)(\d{4}\/\d\d[/-]\d\d)\.\w+$/;
/** Eight digits with a year before this are a serial number. */
const EARLIEST_NAMED_DAY = "1800";

export const markdown: Format = (file) => {
  if (file.text.startsWith("{\\rtf")) {
    throw new Unreadable("It is rich text. Save it as plain text.");
  }
  const { fields, body } = splitFrontMatter(file.text);
  const name = readName(file);
  const dates = DATE_FIELDS.flatMap((key) => fields.get(key) || [])
    .map(readDate).map(withoutFalseMidnight).concat(name.date ?? []);
  // A date that cannot be read is reported rather than replaced by a file time.
  const date = dates.find(({ readings }) => readings.length > 0) ?? dates[0];
  return [{
    source: file.path,
    entry: {
      text: body,
      title: fields.get("title") || name.title,
      date: date ?? file.modified,
      isUndated: !date,
    },
  }];
};

function readName(
  { path, stem }: TextFile,
): { date?: WrittenDate; title?: string } {
  const found = findDate(DATE_IN_FOLDERS.exec(path)?.[1] ?? stem.slice(0, 255));
  if (found && isPlausible(found, stem)) {
    return { date: found, title: titleOf(found.rest) };
  }
  const meant = MEANT_AS_DATE.exec(stem)?.[0];
  return { date: meant ? readDate(meant) : undefined, title: titleOf(stem) };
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

/** YAML tools write a bare date back as midnight UTC. It is still that date. */
function withoutFalseMidnight(date: WrittenDate): WrittenDate {
  const { clock, offset, ...day } = date;
  return clock === 0 && offset === 0 ? day : date;
}
