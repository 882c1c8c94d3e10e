/**
 * Cuts a JSON object into parts without building them. One bad entry then spoils
 * no other, a truncated file gives the entries that it has, and a huge one can be refused
 * before it has become millions of objects.
 *
 * @module
 */
import { Tokenizer, TokenType } from "@streamparser/json";
import { MEGABYTE, tooLarge, Unreadable } from "./problem.ts";

export interface JsonParts {
  members: Map<string, Uint8Array>;
  /** The elements of each member that is a list. */
  lists: Map<string, Uint8Array[]>;
  /** Why the parts end before the object does. */
  fault?: string;
}

/** Room for 1 MB of text in which every character is escaped, and a rhythm. */
const MAX_PART_BYTES = 16 * MEGABYTE;
const { LEFT_BRACE, LEFT_BRACKET, RIGHT_BRACE, RIGHT_BRACKET } = TokenType;

export function splitJson(json: Uint8Array, maxParts = Infinity): JsonParts {
  const parts: JsonParts = { members: new Map(), lists: new Map() };
  let [depth, count, key, memberStart, elementStart] = [0, 0, "", 0, 0];
  let list: Uint8Array[] | undefined;
  let previous = { token: TokenType.COMMA, value: "" as unknown };
  const tokenizer = new Tokenizer();
  tokenizer.onToken = (current) => {
    const { token, offset } = current;
    const closes = token === RIGHT_BRACE || token === RIGHT_BRACKET;
    if (depth === 1 && token === TokenType.COLON) {
      [key, memberStart, list] = [`${previous.value}`, offset + 1, undefined];
    } else if (depth === 1 && token === LEFT_BRACKET) {
      parts.lists.set(key, list = []);
      elementStart = offset + 1;
    } else if (depth <= 2 && (closes || token === TokenType.COMMA)) {
      const isEmpty = [TokenType.COMMA, LEFT_BRACKET].includes(previous.token);
      if (depth === 1) {
        parts.members.set(key, json.subarray(memberStart, offset));
      } else if (!isEmpty) list?.push(json.subarray(elementStart, offset));
      elementStart = offset + 1;
      if (++count > maxParts) throw new RangeError("too many parts");
    }
    if (token === LEFT_BRACE || token === LEFT_BRACKET) depth++;
    if (closes && --depth === 0) tokenizer.onToken = () => {};
    previous = current;
  };
  try {
    tokenizer.write(json);
    if (depth > 2) list?.push(json.subarray(elementStart));
    parts.fault = "The file is cut short, so entries may be missing.";
  } catch {
    const entry = (list?.length ?? 0) + 1;
    parts.fault = `It cannot be read as JSON from entry ${entry} on.`;
  }
  return depth === 0 ? { ...parts, fault: undefined } : parts;
}

/** Throws after the last element if the file was truncated or is not valid. */
export function* elementsOf(
  json: JsonParts,
  key: string,
): Generator<Uint8Array> {
  const list = json.lists.get(key);
  yield* list ?? [];
  if (json.fault) throw new Unreadable(json.fault);
  if (!list) throw new Unreadable("Its entries are not a JSON list.");
}

export function parsePart(json: Uint8Array | undefined): unknown {
  if (!json) return undefined;
  if (json.length > MAX_PART_BYTES) throw tooLarge(MAX_PART_BYTES);
  return parseJson(new TextDecoder().decode(json));
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Unreadable("It is not valid JSON.");
  }
}
