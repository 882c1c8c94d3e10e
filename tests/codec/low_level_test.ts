/** The `zlib…` calls, driven as zlib's manual says, beside pako's. */
import assert from "node:assert/strict";
import zlib from "node:zlib";
import fc from "fast-check";
import * as pako from "pako";
import * as ours from "@/lib/codec/mod.ts";
import {
  assertBytes,
  check,
  cook,
  join,
  pieceSizes,
  PROSE,
  recipes,
  split,
  utf8,
} from "./support.ts";

const { Z_FINISH, Z_NO_FLUSH, Z_OK, Z_STREAM_END, Z_STREAM_ERROR } = ours;
const TEXT = PROSE.subarray(0, 3000);

/** Offers `input`, and calls `step` for as long as it fills the output. */
function feed(step, strm, input, flush, room = 1000) {
  Object.assign(strm, { input, next_in: 0, avail_in: input.length });
  const chunks = [];
  let status;
  do {
    const output = new Uint8Array(room + 1);
    Object.assign(strm, { output, next_out: 1, avail_out: room });
    status = step(strm, flush);
    chunks.push(output.subarray(1, strm.next_out));
  } while (strm.avail_out === 0 && status !== Z_STREAM_END);
  return { status, output: join(...chunks) };
}

function deflating(codec, windowBits, level = 6) {
  const strm = new codec.ZStream();
  assert.equal(codec.zlibDeflateInit2(strm, level, 8, windowBits, 8, 0), Z_OK);
  return strm;
}

function inflating(codec, windowBits) {
  const strm = new codec.ZStream();
  assert.equal(codec.zlibInflateInit2(strm, windowBits), Z_OK);
  return strm;
}

Deno.test("any data goes through buffers of any size, and what follows is left", () => {
  check(
    40,
    recipes(70_000),
    pieceSizes,
    fc.constantFrom(15, -15, 31),
    fc.constantFrom(37, 1000, 200_000),
    (recipe, sizes, windowBits, room) => {
      const input = cook(recipe);
      const writer = deflating(ours, windowBits);
      const parts = split(input, sizes).map((piece) =>
        feed(ours.zlibDeflate, writer, piece, Z_NO_FLUSH, room).output
      );
      const last = feed(ours.zlibDeflate, writer, [], Z_FINISH, room);
      const compressed = join(...parts, last.output);
      assert.equal(last.status, Z_STREAM_END);
      assertBytes(compressed, ours.deflate(input, { windowBits }));

      const reader = inflating(ours, windowBits);
      const reads = split(join(compressed, utf8("more")), sizes).map((piece) =>
        feed(ours.zlibInflate, reader, piece, Z_NO_FLUSH, room)
      );
      assert.equal(reads.at(-1).status, Z_STREAM_END);
      assertBytes(join(...reads.map(({ output }) => output)), input);
      assert.deepEqual(
        [reader.total_in, reader.total_out, reader.adler],
        [writer.total_out, writer.total_in, writer.adler],
      );
    },
  );
});

Deno.test("statuses are pako's, for dictionaries, members, faults and misuse", () => {
  const story = (codec) => {
    const told = [];
    const read = (strm, input, flush = Z_NO_FLUSH) => {
      const { status, output } = feed(codec.zlibInflate, strm, input, flush);
      told.push([status, output.length, strm.msg]);
    };
    const rest = ({ input, next_in }) => input.subarray(next_in);

    const writer = deflating(codec, 15);
    told.push(codec.zlibDeflateSetDictionary(writer, TEXT));
    const needy = feed(codec.zlibDeflate, writer, TEXT, Z_FINISH).output;
    told.push(codec.zlibDeflateReset(writer));
    const flush = () => feed(codec.zlibDeflate, writer, [], 2).status;
    told.push(flush(), flush(), codec.zlibDeflateSetDictionary(writer, TEXT));

    let strm = inflating(codec, 15);
    told.push(codec.zlibInflateSetDictionary(strm, TEXT));
    read(strm, needy);
    told.push(codec.zlibInflateSetDictionary(strm, utf8("another")));
    told.push(codec.zlibInflateSetDictionary(strm, TEXT));
    read(strm, rest(strm));

    told.push(codec.zlibInflateReset2(strm, -15));
    told.push(codec.zlibInflateSetDictionary(strm, TEXT));
    read(strm, ours.deflateRaw(TEXT, { dictionary: TEXT }));

    strm = inflating(codec, 47);
    const header = new codec.GZheader();
    told.push(codec.zlibInflateGetHeader(strm, header));
    const member = ours.gzip("one", { header: { name: "n" } });
    read(strm, join(member, zlib.gzipSync("another")));
    told.push(header.name, strm.avail_in, codec.zlibInflateReset(strm));
    read(strm, rest(strm).subarray(0, -1), Z_FINISH);
    told.push(codec.zlibInflateResetKeep(strm));
    read(strm, utf8("not compressed"));
    told.push(codec.zlibInflateEnd(strm), codec.zlibInflateEnd(strm));
    told.push(codec.zlibDeflateInit(new codec.ZStream(), 13));
    told.push(codec.zlibInflateInit2(new codec.ZStream(), 7));
    return told;
  };
  assert.deepEqual(story(ours), story(pako));
});

Deno.test("a bomb is inflated only as fast as it is read", () => {
  const strm = inflating(ours, 15);
  const input = ours.deflate(new Uint8Array(40_000_000), { level: 1 });
  Object.assign(strm, { input, avail_in: input.length });
  Object.assign(strm, { output: new Uint8Array(100), avail_out: 100 });
  assert.equal(ours.zlibInflate(strm, Z_NO_FLUSH), Z_OK);
  assert.ok(strm.total_in < input.length / 4);
  assert.equal(ours.zlibDeflate(strm, Z_NO_FLUSH), Z_STREAM_ERROR);
});
