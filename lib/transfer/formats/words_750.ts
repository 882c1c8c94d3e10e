/**
 * A 750words export, in either layout:
 *
 *     ------ ENTRY ------        ===== ENTRY =====
 *     Date:    2019-11-24        === DATE: 2023-01-01 ===
 *     Words:   752               === TITLE: Morning ===
 *     Minutes: 18                === MINUTES: 28 ===
 *                                === BODY ===
 *
 * @module
 */
import { readDate } from "../written_date.ts";
import type { DiaryEntry, Finding, Format } from "./format.ts";

/** A marker starts an entry only if a date line follows: writers quote them. */
const MARKER =
  /^\ufeff?[ \t]*[-=]{3,20} *ENTRY *[-=]{3,20}\s+(?=(?:=== *)?DATE *:)/gim;
const OLD_FIELD = /^[ \t]*(date|words|minutes) *:(.*)(?:\n|$)/i;
const NEW_FIELD = /^\s*===([a-z _]+)(?::(.*))?===[ \t]*(?:\n|$)/i;

/** A file whose first marker comes later than this only quotes one. */
const LONGEST_HEADING = 300;

export const words750: Format = ({ path, text }) => {
  const start = text.slice(0, 2 * LONGEST_HEADING).search(MARKER);
  if (start === -1 || start > LONGEST_HEADING) return;
  return findings(path, text);
};

function* findings(path: string, text: string): Generator<Finding> {
  let [from, number] = [0, 0];
  function finding(part: string): Finding {
    return { source: `${path}, entry ${number}`, entry: toEntry(part) };
  }
  for (const { 0: marker, index } of text.matchAll(MARKER)) {
    const part = text.slice(from, index);
    if (number > 0) yield finding(part);
    else if (part.trim()) {
      yield {
        source: path,
        message: "The lines before its first entry were left out.",
      };
    }
    from = index + marker.length;
    number++;
  }
  yield finding(text.slice(from));
}

function toEntry(part: string): DiaryEntry {
  const field = part.startsWith("=") ? NEW_FIELD : OLD_FIELD;
  const fields = new Map<string, string>();
  let text = part;
  while (!fields.has("body")) {
    const line = field.exec(text);
    const name = line?.[1].trim().toLowerCase() ?? "";
    if (!line || fields.has(name)) break;
    fields.set(name, line[2]?.trim() ?? "");
    text = text.slice(line[0].length);
  }
  return {
    text,
    date: readDate(fields.get("date") ?? part.split("\n", 1)[0]),
    title: fields.get("title"),
    seconds: Number(fields.get("minutes")) * 60,
  };
}
