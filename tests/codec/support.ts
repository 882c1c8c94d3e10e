import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import {
  editLog,
  generatedProse,
  randomBytes,
} from "@/tests/support/samples.ts";

export const utf8 = (text) => new TextEncoder().encode(text);
export const join = (...parts) => new Uint8Array(Buffer.concat(parts));

const proseText = generatedProse(300_000);
export const PROSE = utf8(proseText);
export const NOISE = randomBytes(150_000);
const JSON_LOG = utf8(JSON.stringify(editLog(proseText, 150_000)));

/** Compares without the diff that `deepEqual` would spend minutes on. */
export function assertBytes(actual, expected, message = "") {
  assert.ok(
    Buffer.compare(actual, expected) === 0,
    `${actual.length} bytes differ from the ${expected.length} expected. ${message}`,
  );
}

/** Set FUZZ_SEED and FUZZ_SCALE to search further than the suite does. */
export function check(numRuns, ...arbitrariesAndTest) {
  fc.assert(fc.property(...arbitrariesAndTest), {
    seed: Number(Deno.env.get("FUZZ_SEED") ?? 1),
    numRuns: numRuns * Number(Deno.env.get("FUZZ_SCALE") ?? 1),
    endOnFailure: true,
  });
}

const STRETCHES = {
  prose: (length, seed) => PROSE.subarray(seed, seed + length),
  json: (length, seed) => JSON_LOG.subarray(seed, seed + length),
  noise: (length, seed) => NOISE.subarray(seed, seed + length),
  zeros: (length) => new Uint8Array(length),
  cycle: (length, seed) =>
    Buffer.alloc(length, NOISE.subarray(0, 1 + seed % 40)),
  // Each byte half as likely as the last, which makes the longest codes.
  skewed: (length, seed) =>
    NOISE.subarray(seed, seed + length).map((byte, i) =>
      Math.clz32(byte << 24 | NOISE[i] << 16 | NOISE[i + 7] << 8)
    ),
};

/** A recipe for input, which is easier to read in a failure than its bytes. */
export function recipes(longest) {
  const stretch = fc.record({
    kind: fc.constantFrom(...Object.keys(STRETCHES)),
    length: fc.oneof(
      fc.nat(20),
      fc.nat(Math.min(longest, 3000)),
      fc.nat(longest),
    ),
    seed: fc.nat(50_000),
  });
  return fc.array(stretch, { maxLength: 5 });
}

export function cook(recipe) {
  return join(
    ...recipe.map(({ kind, length, seed }) => STRETCHES[kind](length, seed)),
  );
}

export const pieceSizes = fc.array(
  fc.oneof(fc.nat(3), fc.nat(700), fc.nat(70_000)),
  { maxLength: 12 },
);

/** Pieces of these sizes, and then the rest. */
export function split(bytes, sizes) {
  let offset = 0;
  const pieces = sizes.map((size) => bytes.subarray(offset, offset += size));
  return [...pieces, bytes.subarray(offset)];
}

export function inPiecesOf(size, bytes) {
  return split(bytes, Array(Math.floor(bytes.length / size)).fill(size));
}

/** Pushes the pieces, the last one as the last, and returns the stream. */
export function pushAll(stream, pieces, flushes = []) {
  pieces.forEach((piece, i) =>
    stream.push(piece, i === pieces.length - 1 || (flushes[i] ?? false))
  );
  return stream;
}
