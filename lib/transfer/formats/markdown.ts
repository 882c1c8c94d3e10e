/**
 * Any Markdown or text file: a diary of many entries, or one. That one is dated
 * by its front matter, its name, its first lines or its folders, in that order.
 *
 * @module
 */
import { ownWords, splitFrontMatter } from "../front_matter.ts";
import { Unreadable } from "../problem.ts";
import { readDate, type WrittenDate } from "../written_date.ts";
import { openingDate } from "./date_lines.ts";
import { splitDiary } from "./diary.ts";
import type { DiaryEntry, Finding, TextFile } from "./format.ts";
import { readName, readPath } from "./path_dates.ts";

const DATE_FIELDS = ["date", "created", "created_at", "date created"];
const RARER_DATE_FIELD =
  /^(?:(?:date_?)?creat(?:ed|ion)[ _-]?(?:at|on|date|time)?|day|published|datum|fecha)$/;

export function markdown(file: TextFile): Finding[] {
  if (file.text.startsWith("{\\rtf")) {
    throw new Unreadable("It is rich text. Save it as plain text.");
  }
  const entry = toEntry(file);
  return splitDiary(file.path, entry) ?? [{ source: file.path, entry }];
}

function toEntry(file: TextFile): DiaryEntry {
  const frontMatter = splitFrontMatter(file.text);
  const { fields, body } = frontMatter;
  const text = ownWords(file.text, frontMatter);
  const datesIn = (keys: string[]) =>
    keys.flatMap((key) => fields.get(key) || []).map(readDate).map(
      withoutFalseMidnight,
    );
  const name = readName(file);
  const title = fields.get("title") || name.title;
  const stated = datesIn(DATE_FIELDS).concat(name.date ?? []);
  const date = stated.find(isReadable);
  if (date) return { text, title, date, hasOwnDate: true };

  const inPath = readPath(file);
  const implied =
    datesIn([...fields.keys()].filter((key) => RARER_DATE_FIELD.test(key)))
      .find(isReadable) ?? openingDate(body) ?? inPath?.date;
  return {
    text,
    title: fields.get("title") || (inPath ?? name).title,
    // A date that cannot be read is reported rather than replaced by a file time.
    date: implied ?? stated[0] ?? file.modified,
    isUndated: !implied && stated.length === 0,
  };
}

function isReadable({ readings }: WrittenDate): boolean {
  return readings.length > 0;
}

/** YAML tools write a bare date back as midnight UTC. It is still that date. */
function withoutFalseMidnight(date: WrittenDate): WrittenDate {
  const { clock, offset, ...day } = date;
  return clock === 0 && offset === 0 ? day : date;
}
