/**
 * `JSON.parse` cannot be interrupted, and takes ten times as long over 4 MB of
 * keys as over 4 MB of records. So JSON is first counted, in one quick pass,
 * and a batch with many rhythms is parsed a record at a time.
 *
 * @module
 */
import { badRequest } from "../errors.ts";

/** A full batch has about 4,000 strings, keys included, and a depth of 6. */
const MAX = { strings: 20_000, objects: 20_000, depth: 64 };
/** Lists in one record, or outside all records. The longest rhythm has 40,002. */
const MAX_LISTS = 50_000;
/** Where the records of `{"sessions": [{…}, {…}]}` lie. */
const PART_DEPTH = 3;

const [QUOTE, BACKSLASH, LIST, LIST_END, OBJECT, OBJECT_END] = [...'"\\[]{}']
  .map((character) => character.charCodeAt(0));

const decoder = new TextDecoder("utf-8", { fatal: true });

export interface Survey {
  /** How many lists and objects there are. */
  containers: number;
  /** Where each container at `PART_DEPTH` lies. In a batch, these are the records. */
  parts: { start: number; end: number }[];
}

/**
 * Throws a 400 at the first limit that the bytes pass. Whether they are JSON
 * at all is left to the parser.
 */
export function surveyJson(bytes: Uint8Array): Survey {
  const parts: Survey["parts"] = [];
  let [strings, objects, containers, depth] = [0, 0, 0, 0];
  let [outerLists, innerLists] = [0, 0];
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i];
    if (byte === QUOTE) {
      if (++strings > MAX.strings) refuse(MAX.strings, "keys and strings");
      while (++i < bytes.length && bytes[i] !== QUOTE) {
        if (bytes[i] === BACKSLASH) i++;
      }
    } else if (byte === LIST || byte === OBJECT) {
      containers++;
      if (++depth > MAX.depth) refuse(MAX.depth, "levels of nesting");
      if (depth === PART_DEPTH) {
        parts.push({ start: i, end: bytes.length });
        innerLists = 0;
      }
      if (byte === OBJECT) {
        if (++objects > MAX.objects) refuse(MAX.objects, "objects");
      } else if (
        (depth > PART_DEPTH ? ++innerLists : ++outerLists) > MAX_LISTS
      ) refuse(MAX_LISTS, "lists in one place");
    } else if (byte === LIST_END || byte === OBJECT_END) {
      if (depth-- === PART_DEPTH) parts.at(-1)!.end = i + 1;
    }
  }
  return { containers, parts };
}

function refuse(limit: number, what: string): never {
  throw badRequest(`body: has more than ${limit.toLocaleString("en")} ${what}`);
}

/**
 * Gives or throws what `JSON.parse` would. A large body is parsed one part at a
 * time, awaiting `pace` in between so that other requests get a turn.
 */
export async function parseInParts(
  bytes: Uint8Array,
  { containers, parts }: Survey,
  pace: () => Promise<void>,
): Promise<unknown> {
  const textOf = (start: number, end?: number): string =>
    decoder.decode(bytes.subarray(start, end));
  if (containers <= MAX_LISTS) return JSON.parse(textOf(0));

  // The outline has `[n]` in place of part n.
  const values: unknown[] = [];
  let [outline, from] = ["", 0];
  for (const { start, end } of parts) {
    outline += `${textOf(from, start)}[${values.length}]`;
    values.push(JSON.parse(textOf(start, from = end)));
    await pace();
  }
  const whole = JSON.parse(outline + textOf(from));
  for (const holder of Object.values(whole).filter(isContainer)) {
    for (const [name, child] of Object.entries(holder)) {
      if (Array.isArray(child)) holder[name] = values[child[0]];
    }
  }
  return whole;
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
