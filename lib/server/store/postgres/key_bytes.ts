/**
 * Keys as bytes that sort as the keys do. A string is a tag, its UTF-8 with each
 * 0 written as 0 255, and a 0. A number is a tag and a float64, with bits flipped
 * so that a larger number has larger bytes.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import type { Key, KeyRange } from "../store.ts";

const STRING = 0x02;
const NUMBER = 0x21;
const ESCAPE = 0xff;
const NUMBER_BYTES = 8;

export function packKey(key: Key): Buffer {
  return Buffer.concat(
    key.map((part) =>
      typeof part === "string" ? packString(part) : packNumber(part)
    ),
  );
}

/** The bytes from which a range starts, and those before which it ends. */
export function packRange({ prefix, start, end }: KeyRange): [Buffer, Buffer] {
  const after = (tag: number): Buffer =>
    Buffer.concat([packKey(prefix), Buffer.of(tag)]);
  return [
    start ? packKey(start) : after(STRING),
    end ? packKey(end) : after(NUMBER + 1),
  ];
}

export function unpackKey(bytes: Buffer): Key {
  const key = [];
  for (let at = 0; at < bytes.length;) {
    if (bytes[at++] === NUMBER) {
      const float = Buffer.from(bytes.subarray(at, at += NUMBER_BYTES));
      key.push(flip(float, float[0] < 0x80).readDoubleBE());
      continue;
    }
    let text = "";
    for (;; text += "\0", at++) {
      const zero = bytes.indexOf(0, at);
      if (zero < 0) throw new Error("A stored key is cut");
      text += bytes.toString("utf8", at, zero);
      at = zero + 1;
      if (bytes[at] !== ESCAPE) break;
    }
    key.push(text);
  }
  return key;
}

function packString(text: string): Buffer {
  const runs = text.split("\0").flatMap((run, i) => [
    i === 0 ? Buffer.of(STRING) : Buffer.of(ESCAPE),
    Buffer.from(`${run}\0`),
  ]);
  return Buffer.concat(runs);
}

function packNumber(number: number): Buffer {
  const bytes = Buffer.alloc(1 + NUMBER_BYTES, NUMBER);
  bytes.writeDoubleBE(number, 1);
  flip(bytes.subarray(1), bytes[1] >= 0x80);
  return bytes;
}

/** Flips every bit of a negative number, and the sign of any other. */
function flip(float: Buffer, isNegative: boolean): Buffer {
  if (isNegative) float.forEach((byte, i) => float[i] = ~byte);
  else float[0] ^= 0x80;
  return float;
}
