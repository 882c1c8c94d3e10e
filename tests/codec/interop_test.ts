import assert from "node:assert/strict";
import zlib from "node:zlib";
import fc from "fast-check";
import * as fflate from "fflate";
import * as pako from "pako";
import * as ours from "@/lib/codec/mod.ts";
import {
  assertBytes,
  check,
  cook,
  inPiecesOf,
  join,
  NOISE,
  pieceSizes,
  PROSE,
  pushAll,
  recipes,
  split,
} from "./support.ts";

const ZLIB = {
  zlib: [zlib.deflateSync, zlib.inflateSync],
  raw: [zlib.deflateRawSync, zlib.inflateRawSync],
  gzip: [zlib.gzipSync, zlib.gunzipSync],
};

const settings = fc.record({
  wrapper: fc.constantFrom("zlib", "raw", "gzip"),
  level: fc.constantFrom(-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12),
  windowBits: fc.constantFrom(15, 15, 15, 14, 13, 12, 11, 10, 9),
  memLevel: fc.constantFrom(8, 1, 2, 3, 4, 5, 6, 7, 9),
  strategy: fc.constantFrom(0, 0, 0, 1, 2, 3, 4),
  chunkSize: fc.constantFrom(64, 1000, 16384, 100_000),
  dictionaryLength: fc.constantFrom(0, 0, 1, 300, 32768, 50_000),
});

/** The options for writing and for reading, as pako and node:zlib both take them. */
function optionsOf({ wrapper, dictionaryLength, ...rest }) {
  const reading = { raw: wrapper === "raw", chunkSize: rest.chunkSize };
  if (dictionaryLength && wrapper !== "gzip") {
    reading.dictionary = PROSE.subarray(0, dictionaryLength);
  }
  return {
    writing: { ...rest, ...reading, gzip: wrapper === "gzip" },
    reading,
  };
}

const flushes = fc.array(fc.constantFrom(0, 0, 1, 2, 3, 5), { maxLength: 12 });
const inputs = recipes(90_000);

Deno.test("zlib, pako and we read what we write, whatever the options, splits and flushes", () => {
  check(
    200,
    inputs,
    settings,
    pieceSizes,
    flushes,
    (recipe, chosen, sizes, modes) => {
      const input = cook(recipe);
      const { writing, reading } = optionsOf(chosen);
      const { result } = pushAll(
        new ours.Deflate(writing),
        split(input, sizes),
        modes,
      );
      // With its window and a small chunk, zlib refuses a match from too far back.
      const strict = { ...reading, windowBits: chosen.windowBits };
      // Deno's node:zlib ignores the dictionary of a raw stream.
      if (!(reading.raw && reading.dictionary)) {
        assertBytes(ZLIB[chosen.wrapper][1](result, strict), input, "zlib");
      }
      assertBytes(pako.inflate(result, reading), input, "pako");
      assertBytes(ours.inflate(result, reading), input, "ours");
    },
  );
});

Deno.test("we read what zlib and pako write, whatever the options, splits and flushes", () => {
  check(
    120,
    inputs,
    settings,
    pieceSizes,
    flushes,
    (recipe, chosen, sizes, modes) => {
      const input = cook(recipe);
      const { writing, reading } = optionsOf(chosen);
      writing.level = Math.min(writing.level, 9);
      const byZlib = ZLIB[chosen.wrapper][0](input, writing);
      const byPako =
        pushAll(new pako.Deflate(writing), split(input, sizes), modes).result;
      for (const compressed of [byZlib, byPako]) {
        assertBytes(ours.inflate(compressed, reading), input);
        const stream = pushAll(
          new ours.Inflate(reading),
          split(compressed, sizes),
          modes,
        );
        assert.equal(stream.err, 0, stream.msg);
        assertBytes(stream.result, input);
      }
    },
  );
});

Deno.test("output does not depend on the split, nor on what ran before", () => {
  check(150, inputs, settings, pieceSizes, (recipe, chosen, sizes) => {
    const input = cook(recipe);
    const { writing } = optionsOf(chosen);
    const whole = ours.deflate(input, writing);
    const stream = new ours.Deflate(writing);
    for (const piece of split(input, sizes)) {
      stream.push(piece);
      ours.deflate(NOISE.subarray(piece.length % 999, 3000));
    }
    stream.push("", true);
    assertBytes(stream.result, whole);
  });
});

Deno.test("fflate agrees with us in both directions", () => {
  check(60, inputs, fc.nat(9), (recipe, level) => {
    const input = cook(recipe);
    assertBytes(fflate.gunzipSync(ours.gzip(input, { level })), input);
    assertBytes(ours.inflate(fflate.zlibSync(input, { level })), input);
  });
});

Deno.test("after a flush, all input so far can be read", () => {
  check(
    80,
    recipes(40_000),
    settings,
    pieceSizes,
    fc.constantFrom(1, 2, 3),
    (recipe, chosen, sizes, mode) => {
      const { writing, reading } = optionsOf(chosen);
      const deflater = new ours.Deflate(writing);
      const inflaters = [new ours.Inflate(reading), new pako.Inflate(reading)];
      deflater.onData = (chunk) =>
        inflaters.forEach((inflater) =>
          inflater.push(chunk, ours.Z_SYNC_FLUSH)
        );
      for (const piece of split(cook(recipe), sizes)) {
        deflater.push(piece, mode);
        for (const inflater of inflaters) {
          assertBytes(
            join(...inflater.chunks.splice(0)),
            piece,
          );
        }
      }
    },
  );
});

Deno.test("lengths at the edges of the buffers round-trip", () => {
  for (const edge of [32_768, 65_536, 98_304, 131_072]) {
    for (const length of [edge - 259, edge - 2, edge - 1, edge, edge + 1]) {
      for (const source of [PROSE, NOISE, new Uint8Array(length)]) {
        const input = source.subarray(0, length);
        for (const level of [0, 6]) {
          const compressed = ours.gzip(input, { level });
          assertBytes(zlib.gunzipSync(compressed), input);
          assertBytes(ours.ungzip(compressed), input);
        }
      }
    }
  }
});

Deno.test("long input at every memLevel, pushed in small pieces, round-trips", () => {
  const input = join(PROSE.subarray(0, 120_000), NOISE.subarray(0, 80_000));
  for (let memLevel = 1; memLevel <= 9; memLevel++) {
    const { result } = pushAll(
      new ours.Deflate({ memLevel }),
      inPiecesOf(61, input),
    );
    assertBytes(zlib.inflateSync(result), input);
    assertBytes(
      pushAll(new ours.Inflate(), inPiecesOf(61, result)).result,
      input,
    );
  }
});

Deno.test("a stream can be read one byte at a time", () => {
  const input = join(PROSE.subarray(0, 3000), NOISE.subarray(0, 500));
  const header = {
    name: "a.txt",
    comment: "note",
    extra: [1, 2, 3],
    hcrc: true,
  };
  for (const level of [0, 6]) {
    const compressed = ours.gzip(input, { level, header, memLevel: 2 });
    assertBytes(
      pushAll(new ours.Inflate(), inPiecesOf(1, compressed)).result,
      input,
    );
  }
});

Deno.test("checksums hold on the bytes that strain them most", () => {
  const input = new Uint8Array(20_000_000).fill(255);
  assertBytes(zlib.inflateSync(ours.deflate(input, { level: 1 })), input);
  assertBytes(ours.ungzip(zlib.gzipSync(input, { level: 1 })), input);
});
