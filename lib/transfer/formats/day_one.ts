/** A Day One journal: `{"metadata": …, "entries": […]}`. */
import { isTimeZone } from "@/lib/record/days.ts";
import { quote, Unreadable } from "../problem.ts";
import { elementsOf, type JsonParts, parsePart } from "../split_json.ts";
import { readDate } from "../written_date.ts";
import {
  attempt,
  type DiaryEntry,
  type Finding,
  type JsonFormat,
} from "./format.ts";

const MEDIA = String.raw`!\[[^[\]\n]{0,500}\]\(dayone-moment:[^)\n]{0,200}\)`;
const MEDIA_LINE = new RegExp(`^(?:${MEDIA} ?)+(?:\n\n?|$(?!.))`, "gm");
const MEDIA_IN_LINE = new RegExp(MEDIA, "g");
/** Day One puts a backslash before anything that Markdown might read. */
const ESCAPE = /\\([\\`*_{}[\]()<>#+\-.!|~])/g;

export const dayOne: JsonFormat = ({ path }, json) =>
  json.lists.has("entries") || json.members.has("entries")
    ? findings(path, json)
    : undefined;

function* findings(path: string, json: JsonParts): Generator<Finding> {
  let number = 0;
  for (const part of elementsOf(json, "entries")) {
    const source = `${path}, entry ${++number}`;
    yield attempt(source, () => ({ source, entry: toEntry(parsePart(part)) }));
  }
}

function toEntry(value: unknown): DiaryEntry {
  const { creationDate, text: plain, richText, timeZone } = Object(value);
  if (typeof creationDate !== "string" && typeof creationDate !== "number") {
    throw new Unreadable("It has no creationDate.");
  }
  if (typeof (plain ?? "") !== "string") {
    throw new Unreadable("Its text is not a string.");
  }
  const date = readDate(String(creationDate));
  const text = (plain ?? "").replace(/\r\n?/g, "\n").replace(MEDIA_LINE, "")
    .replace(MEDIA_IN_LINE, "").replace(ESCAPE, "$1");
  return {
    text: /\S/.test(text) ? text : wordsOf(richText),
    date: { ...date, offset: date.offset ?? 0 },
    timeZone: zoneOf(timeZone),
  };
}

/** Rich text is JSON in a string: `{"contents": [{"text": …}, …]}`. */
function wordsOf(richText: unknown): string {
  const { contents } = Object(
    typeof richText === "string" && richText
      ? parsePart(new TextEncoder().encode(richText))
      : richText,
  );
  return (Array.isArray(contents) ? contents : [])
    .map((part) => typeof part?.text === "string" ? part.text : "").join("")
    .replace(/\r\n?|\u2028/g, "\n");
}

function zoneOf(value: unknown): string | undefined {
  if (typeof value !== "string" || value.trim() === "") return;
  // A device with no named zone gives one such as GMT+0530.
  const zone = value.trim().replace(/^(?:GMT|UTC)([+-]\d\d):?(\d\d)$/, "$1:$2");
  if (isTimeZone(zone)) return zone;
  throw new Unreadable(`Its time zone, ${quote(value)}, is not known.`);
}
