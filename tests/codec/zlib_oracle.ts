import assert from "node:assert/strict";
import zlib from "node:zlib";
import * as ours from "@/lib/codec/mod.ts";
import { assertBytes, pushAll, split } from "./support.ts";

export const FORMATS = [
  {
    write: zlib.deflateRawSync,
    read: zlib.inflateRawSync,
    options: { raw: true },
  },
  {
    write: zlib.deflateSync,
    read: zlib.inflateSync,
    options: { windowBits: 15 },
  },
  { write: zlib.gzipSync, read: zlib.gunzipSync, options: { windowBits: 31 } },
];

/** The output, or the message of the error. A trap is no outcome, and is thrown. */
export function outcomeOf(run, kind = Error) {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof kind)) throw error;
    return error.message;
  }
}

/**
 * Asserts that we read `bytes` as zlib does, whole and in pieces of these sizes.
 * Returns our message if both refuse them.
 */
export function compareWithZlib({ read, options }, bytes, sizes) {
  const expected = outcomeOf(() => read(bytes));
  const stream = new ours.Inflate(options);
  const [first, ...rest] = split(bytes, sizes);
  stream.push(first, rest.length === 0);
  // Between two pushes, so that the stream has to move to a slot of its own.
  const actual = outcomeOf(() => ours.inflate(bytes, options), ours.CodecError);
  pushAll(stream, rest);
  if (typeof expected === "string") {
    assert.equal(typeof actual, "string", `zlib says: ${expected}`);
    assert.equal(stream.msg, actual);
    assert.equal(stream.result.length, 0);
    return actual;
  }
  assert.notEqual(typeof actual, "string", actual);
  assertBytes(actual, expected);
  assertBytes(stream.result, expected);
}
