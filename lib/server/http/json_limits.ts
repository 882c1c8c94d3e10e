/**
 * `JSON.parse` cannot be interrupted, and takes ten times as long over 4 MB of
 * keys as over 4 MB of records. So JSON is first counted, in one quick pass.
 *
 * @module
 */
import { badRequest } from "../errors.ts";

/** A full batch has about 4,000 strings, keys included, and a depth of 6. */
const MAX = { strings: 20_000, objects: 20_000, lists: 700_000, depth: 64 };

const [QUOTE, BACKSLASH, LIST, LIST_END, OBJECT, OBJECT_END] = [...'"\\[]{}']
  .map((character) => character.charCodeAt(0));

/**
 * Throws a 400 at the first limit that the bytes pass. Returns how many lists
 * and objects they hold. Whether they are JSON at all is left to the parser.
 */
export function countContainers(bytes: Uint8Array): number {
  let [strings, objects, lists, depth] = [0, 0, 0, 0];
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i];
    if (byte === QUOTE) {
      if (++strings > MAX.strings) refuse(MAX.strings, "keys and strings");
      while (++i < bytes.length && bytes[i] !== QUOTE) {
        if (bytes[i] === BACKSLASH) i++;
      }
    } else if (byte === LIST || byte === OBJECT) {
      if (++depth > MAX.depth) refuse(MAX.depth, "levels of nesting");
      if (byte === LIST && ++lists > MAX.lists) refuse(MAX.lists, "lists");
      if (byte === OBJECT && ++objects > MAX.objects) {
        refuse(MAX.objects, "objects");
      }
    } else if (byte === LIST_END || byte === OBJECT_END) depth--;
  }
  return lists + objects;
}

function refuse(limit: number, what: string): never {
  throw badRequest(`body: has more than ${limit.toLocaleString("en")} ${what}`);
}
