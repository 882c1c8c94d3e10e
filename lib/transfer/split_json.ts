/**
 * Cuts a JSON document into its parts without parsing them. One bad entry then
 * spoils no other, a file cut short gives what it has, and a huge one can be
 * refused before it has become millions of objects.
 *
 * @module
 */
import { MEGABYTE, tooLarge, Unreadable } from "./problem.ts";

/** No export has more members at its top than this. */
const MAX_MEMBERS = 100;
/** Room for 1 MB of text in which every character is escaped, and a rhythm. */
const MAX_PART_LENGTH = 16 * MEGABYTE;

/** The source text of each member of an object; empty if it is no object. */
export function membersOf(json: string): Map<string, string> {
  const members = new Map<string, string>();
  if (!/^\s*\{/.test(json)) return members;
  let count = 0;
  for (const part of partsOf(json)) {
    const key = /^"([^"]*)"\s*:\s*/.exec(part);
    if (key) members.set(key[1], part.slice(key[0].length));
    if (++count === MAX_MEMBERS) break;
  }
  return members;
}

/** The source text of each element of an array. */
export function* elementsOf(json: string): Generator<string> {
  if (!json.startsWith("[")) {
    throw new Unreadable("Its entries are not a JSON list.");
  }
  if (!(yield* partsOf(json))) {
    throw new Unreadable("The file is cut short, so entries may be missing.");
  }
}

export function parsePart(json: string): unknown {
  if (json.length > MAX_PART_LENGTH) throw tooLarge(MAX_PART_LENGTH);
  try {
    return JSON.parse(json);
  } catch {
    throw new Unreadable("It is not valid JSON.");
  }
}

/** Yields what lies between the outermost commas. Returns whether it closed. */
function* partsOf(json: string): Generator<string, boolean> {
  let start = json.search(/[[{]/) + 1;
  let depth = 1;
  for (let at = start; at < json.length; at++) {
    const character = json[at];
    if (character === '"') at = closingQuote(json, at);
    else if (character === "[" || character === "{") depth++;
    else if (character === "]" || character === "}") depth--;
    if (depth === 0 || (depth === 1 && character === ",")) {
      const part = json.slice(start, at).trim();
      if (part) yield part;
      if (depth === 0) return true;
      start = at + 1;
    }
  }
  const rest = json.slice(start).trim();
  if (rest) yield rest;
  return false;
}

function closingQuote(json: string, opening: number): number {
  for (let at = opening; (at = json.indexOf('"', at + 1)) !== -1;) {
    let backslashes = 0;
    while (json[at - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return json.length;
}
