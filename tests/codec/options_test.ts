import assert from "node:assert/strict";
import zlib from "node:zlib";
import * as pako from "pako";
import codec, * as ours from "@/lib/codec/mod.ts";
import { assertBytes, join, NOISE, PROSE, pushAll, utf8 } from "./support.ts";

const TEXT = PROSE.subarray(0, 100_000);
const sizeWith = (options, input = TEXT) => ours.deflate(input, options).length;

Deno.test("every name of pako 2 and 3 is there", () => {
  for (const [name, value] of Object.entries(pako)) {
    assert.equal(typeof ours[name], typeof value, name);
    if (name.startsWith("Z_")) {
      assert.deepEqual([
        ours[name],
        ours.constants[name],
        codec.constants[name],
      ], [value, value, value]);
    }
  }
  for (
    const name of [
      "deflate",
      "deflateRaw",
      "gzip",
      "inflate",
      "inflateRaw",
      "ungzip",
      "Deflate",
      "Inflate",
    ]
  ) {
    assert.equal(codec[name], ours[name]);
  }
  assert.equal(ours.constants.Z_BEST_COMPRESSION, 9);
});

Deno.test("strings, views and buffers are all input", () => {
  const text = "naïve 火 🔥";
  const bytes = utf8(text);
  const padded = join(Uint8Array.of(1, 2), bytes, Uint8Array.of(3));
  for (
    const data of [
      text,
      bytes.buffer,
      new DataView(padded.buffer, 2, bytes.length),
      [...bytes],
    ]
  ) {
    assertBytes(ours.deflate(data), ours.deflate(bytes));
  }
  const compressed = ours.deflate(text);
  assert.equal(ours.inflate(compressed.buffer, { to: "string" }), text);
  assert.equal(
    ours.inflate(String.fromCharCode(...compressed), { toText: true }),
    text,
  );
  assertBytes(
    ours.deflate(text, { level: undefined, dictionary: undefined }),
    compressed,
  );
});

Deno.test("results are the caller's own", () => {
  const first = ours.inflate(ours.deflate("first"));
  ours.inflate(ours.deflate("second"));
  assertBytes(first, utf8("first"));
  assert.equal(first.buffer.byteLength, first.length);
});

Deno.test("each level is smaller than the last, and no larger than pako's", () => {
  const sizes = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((level) =>
    sizeWith({ level })
  );
  assert.ok(sizes[0] > TEXT.length);
  for (let level = 1; level <= 9; level++) {
    assert.ok(sizes[level] < sizes[level - 1] * 1.001, `${sizes}`);
  }
  assert.ok(sizes[9] < sizes[1] * 0.95);
  assert.equal(sizeWith({ level: -1 }), sizes[6]);
  for (const [level, allowance] of [[1, 1], [6, 1.01], [9, 1]]) {
    assert.ok(
      sizes[level] <= pako.deflate(TEXT, { level }).length * allowance,
      `level ${level}`,
    );
  }
});

Deno.test("each block takes its cheapest form", () => {
  const typeOf = (data, options) => ours.deflateRaw(data, options)[0] >> 1 & 3;
  assert.deepEqual([typeOf(NOISE), typeOf("a short line"), typeOf(TEXT)], [
    0,
    1,
    2,
  ]);
  assert.ok(sizeWith({}, NOISE) < NOISE.length + 60);
  const digits = NOISE.map((byte) => 48 + byte % 10);
  const apart = sizeWith({}, TEXT) + sizeWith({}, digits);
  assert.ok(
    sizeWith({}, join(TEXT, digits)) < apart * 1.005,
    "a block ends where the data changes",
  );
});

Deno.test("each strategy acts", () => {
  const runs = utf8("a".repeat(5000));
  const cycles = utf8("abcd".repeat(1250));
  assert.ok(sizeWith({ strategy: ours.Z_HUFFMAN_ONLY }, runs) > 5000 / 8);
  assert.ok(sizeWith({ strategy: ours.Z_RLE }, runs) < 50);
  assert.ok(sizeWith({ strategy: ours.Z_RLE }, cycles) > 5000 / 4);
  assert.equal(
    ours.deflateRaw(TEXT, { strategy: ours.Z_FIXED })[0] >> 1 & 3,
    1,
  );
  const shortRepeat = utf8("first-other+first");
  assert.ok(
    sizeWith({ strategy: ours.Z_FILTERED }, shortRepeat) >
      sizeWith({}, shortRepeat),
  );
});

Deno.test("windowBits bounds how far matches reach, and memLevel acts", () => {
  const twice = join(NOISE.subarray(0, 3000), NOISE.subarray(0, 3000));
  assert.ok(sizeWith({ windowBits: 12 }, twice) < 3200);
  assert.ok(sizeWith({ windowBits: 11 }, twice) > 6000);
  assert.throws(() => ours.inflate(ours.deflate("a"), { windowBits: 10 }), {
    message: "invalid window size",
  });
  assertBytes(zlib.inflateSync(ours.deflate(twice, { windowBits: 8 })), twice);
  assert.ok(sizeWith({ memLevel: 1 }) > sizeWith({ memLevel: 8 }) * 1.05);
});

Deno.test("windowBits also chooses the wrapper", () => {
  assertBytes(ours.deflate("abc", { windowBits: 31 }), ours.gzip("abc"));
  assertBytes(ours.deflate("abc", { windowBits: -15 }), ours.deflateRaw("abc"));
  assertBytes(
    ours.inflate(ours.deflateRaw("abc"), { windowBits: -15 }),
    utf8("abc"),
  );
  assertBytes(ours.inflate(ours.gzip("abc"), { windowBits: 47 }), utf8("abc"));
  const wrongWrapper = { message: "incorrect header check" };
  assert.throws(
    () => ours.inflate(ours.gzip("abc"), { windowBits: 15 }),
    wrongWrapper,
  );
  assert.throws(
    () => ours.inflate(ours.deflate("abc"), { windowBits: 31 }),
    wrongWrapper,
  );
});

Deno.test("headers and empty streams are pako's, byte for byte", () => {
  for (let level = -1; level <= 9; level++) {
    for (
      const options of [{ level }, { level, gzip: true }, {
        level,
        windowBits: 9,
        strategy: 2,
      }, { level, dictionary: utf8("abc") }]
    ) {
      assertBytes(
        ours.deflate("", options),
        pako.deflate("", options),
        JSON.stringify(options),
      );
    }
  }
});

Deno.test("a dictionary may be a string, and shrinks what it knows", () => {
  const dictionary = "It was the best of mornings, café and all.";
  const compressed = ours.deflate(dictionary, { dictionary });
  assert.ok(compressed.length < 20);
  assert.equal(
    ours.inflate(compressed, { dictionary, to: "string" }),
    dictionary,
  );
  assertBytes(
    pako.inflate(compressed, { dictionary: utf8(dictionary) }),
    utf8(dictionary),
  );
});

const HEADER = {
  text: 1,
  time: 1_234_567_890,
  os: 15,
  extra: Uint8Array.of(4, 5, 6),
  name: "café.txt",
  comment: "a note",
  hcrc: 1,
};

function assertHeader(header) {
  for (const [field, value] of Object.entries(HEADER)) {
    assert.deepEqual(header[field], value, field);
  }
  assert.equal(header.done, true);
}

Deno.test("a gzip header is written and read as in pako 2", () => {
  const compressed = ours.gzip("abc", { header: HEADER });
  assertHeader(pushAll(new ours.Inflate(), [compressed]).header);
  assertBytes(zlib.gunzipSync(compressed), utf8("abc"));
  assert.equal(
    pushAll(new ours.Inflate(), [ours.deflate("abc")]).header,
    undefined,
  );
  compressed[20] ^= 1;
  assert.throws(() => ours.ungzip(compressed), {
    message: "header crc mismatch",
  });
});

Deno.test("a gzip header is written and read as in pako 3, by it and by us", () => {
  for (const [writer, reader] of [[ours, pako], [pako, ours]]) {
    const deflater = new writer.Deflate({ gzip: true });
    deflater.onStart = (strm) =>
      assert.equal(writer.zlibDeflateSetHeader(strm, HEADER), 0);
    const header = new reader.GZheader();
    const inflater = new reader.Inflate();
    inflater.onStart = (strm) =>
      assert.equal(reader.zlibInflateGetHeader(strm, header), 0);
    inflater.push(pushAll(deflater, ["abc"]).result, true);
    assertHeader(header);
  }
  assert.equal(
    ours.zlibDeflateSetHeader(new ours.Deflate().strm, HEADER),
    ours.Z_STREAM_ERROR,
  );
  assert.equal(
    ours.zlibInflateGetHeader(new ours.Inflate({ raw: true }).strm, {}),
    ours.Z_STREAM_ERROR,
  );
});

Deno.test("a header takes milliseconds, dates and any script", () => {
  const readBack = (header) =>
    pushAll(new ours.Inflate(), [ours.gzip("", { header })]).header;
  assert.equal(readBack({ time: 1_790_000_000_999 }).time, 1_790_000_000);
  assert.equal(readBack({ time: new Date(5000) }).time, 5);
  assert.equal(readBack({ name: "日记 🔥.txt" }).name, "日记 🔥.txt");
  const { time, os, name, comment, extra } = readBack({});
  assert.deepEqual([time, os, name, comment, extra], [0, 3, null, null, null]);
});
