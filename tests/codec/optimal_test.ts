/** Levels 10 to 12. interop_test.ts mixes them with every other option. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import zlib from "node:zlib";
import fc from "fast-check";
import * as pako from "pako";
import { ENGLISH_1 } from "@/lib/codec/english_1.gen.ts";
import * as ours from "@/lib/codec/mod.ts";
import { findProgram, testNeeding } from "@/tests/support/programs.ts";
import { editLog, generatedProse } from "@/tests/support/samples.ts";
import { temporaryFolder } from "@/tests/support/temporary_folder.ts";
import {
  assertBytes,
  check,
  cook,
  inPiecesOf,
  join,
  NOISE,
  PROSE,
  pushAll,
  recipes,
  utf8,
} from "./support.ts";

const TEXT = PROSE.subarray(0, 100_000);
const JSON_LOG = utf8(JSON.stringify(editLog(generatedProse(50_000), 60_000)));
const levels = fc.constantFrom(10, 11, 12);
const sizeOf = (input, options) =>
  ours.deflateRaw(input, { level: 12, ...options }).length;

/** What the compressor holds before it must write: a window and a segment. */
const BUFFER_SIZE = (32 + 512) * 1024 - 1;

Deno.test("zlib reads levels 10 to 12, and they lose little to level 9 on anything", () => {
  check(60, recipes(30_000), levels, (recipe, level) => {
    const input = cook(recipe);
    const compressed = ours.deflateRaw(input, { level });
    assertBytes(zlib.inflateRawSync(compressed), input);
    assert.ok(compressed.length <= sizeOf(input, { level: 9 }) * 1.03 + 40);
  });
});

Deno.test("on prose and JSON they are well under level 9, and 12 is smallest", () => {
  for (const input of [TEXT, JSON_LOG]) {
    const sizes = [9, 10, 11, 12].map((level) => sizeOf(input, { level }));
    assert.ok(sizes[1] < sizes[0] * 0.98, `${sizes}`);
    assert.ok(sizes[3] <= Math.min(...sizes) * 1.001, `${sizes}`);
  }
});

testNeeding({ zopfli: findProgram("zopfli") })(
  "level 12 is within 0.5% of zopfli",
  () => {
    using folder = temporaryFolder();
    for (const input of [TEXT, JSON_LOG]) {
      Deno.writeFileSync(`${folder.path}/input`, input);
      const args = ["--deflate", "-c", `${folder.path}/input`];
      const ratio = sizeOf(input) / execFileSync("zopfli", args).length;
      assert.ok(ratio <= 1.005, `${ratio}`);
    }
  },
);

Deno.test("blocks end where the data changes, and noise is stored", () => {
  const digits = NOISE.subarray(0, 40_000).map((byte) => 48 + byte % 10);
  const parts = [TEXT.subarray(0, 30_000), digits, NOISE, JSON_LOG];
  const apart = parts.reduce((sum, part) => sum + sizeOf(part), 0);
  assert.ok(sizeOf(join(...parts)) < apart * 1.01);
  assert.ok(sizeOf(NOISE) <= NOISE.length + 5 * 3);
});

Deno.test("input at and past the end of a segment round-trips, however it is split", () => {
  const long = join(PROSE, NOISE, PROSE, new Uint8Array(400_000));
  for (const length of [BUFFER_SIZE, BUFFER_SIZE + 1, long.length]) {
    const input = long.subarray(0, length);
    const whole = ours.gzip(input, { level: 10 });
    assertBytes(zlib.gunzipSync(whole), input);
    if (length !== long.length) continue;
    const stream = new ours.Deflate({ level: 10, gzip: true });
    assertBytes(pushAll(stream, inPiecesOf(70_001, input)).result, whole);
  }
});

Deno.test("a full flush holds across the end of a segment", () => {
  const deflater = new ours.Deflate({ raw: true, level: 10 });
  deflater.push(
    join(new Uint8Array(BUFFER_SIZE - 9000), TEXT.subarray(0, 8000)),
  );
  deflater.push("", ours.Z_FULL_FLUSH);
  deflater.chunks = [];
  deflater.push(TEXT, true);
  assertBytes(zlib.inflateRawSync(deflater.result), TEXT);
});

Deno.test("text with more matches than there is room to list round-trips", () => {
  let state = 1;
  const twoLetters = new Uint8Array(BUFFER_SIZE).map(() =>
    (state = Math.imul(state, 1664525) + 1013904223) >>> 31
  );
  const compressed = ours.deflate(twoLetters, { level: 10 });
  assertBytes(zlib.inflateSync(compressed), twoLetters);
});

Deno.test("strategies and windowBits act at these levels too", () => {
  const fixed = ours.deflateRaw(TEXT, { level: 12, strategy: ours.Z_FIXED });
  assert.equal(fixed[0] >> 1 & 3, 1);
  assert.ok(fixed.length < sizeOf(TEXT, { level: 9, strategy: ours.Z_FIXED }));
  const shortRepeat = utf8("first-other+first");
  assert.ok(
    sizeOf(shortRepeat, { strategy: ours.Z_FILTERED }) > sizeOf(shortRepeat),
  );
  const twice = join(NOISE.subarray(0, 3000), NOISE.subarray(0, 3000));
  assert.ok(sizeOf(twice, { windowBits: 12 }) < 3200);
  assert.ok(sizeOf(twice, { windowBits: 11 }) > 6000);
});

Deno.test("packText at level 12 is smaller, in the same format", () => {
  const english = Deno.readTextFileSync("LICENSE");
  const chinese = "今天早上我在闹钟响之前就醒了，躺在那里想着会议。".repeat(3);
  for (const text of [english, chinese]) {
    const [usual, best] = [undefined, { level: 12 }].map((options) =>
      ours.packText(text, options)
    );
    assertBytes(best.subarray(0, 6), usual.subarray(0, 6));
    assert.ok(best.length <= usual.length - (text === english ? 5 : 0));
    const options = { dictionary: utf8(ENGLISH_1), toText: true };
    assert.equal(pako.inflateRaw(best.subarray(6), options), text);
  }
  check(60, fc.string({ unit: "binary" }), fc.nat(12), (text, level) => {
    for (const whole of [text, text + english]) {
      assert.equal(ours.unpackText(ours.packText(whole, { level })), whole);
    }
  });
  assert.throws(() => ours.packText("a", { level: 13 }), {
    code: "bad_option",
  });
});
