/** The ways in which other packages call pako. `check:package` runs the packages themselves. */
import assert from "node:assert/strict";
import zlib from "node:zlib";
import * as pako from "pako";
import * as codec from "@/lib/codec/mod.ts";
import { adler32, crc32 } from "@/lib/codec/pako/internals.ts";
import * as standIn from "@/lib/codec/pako/mod.ts";
import { bundleSize, SIZE_BUDGETS } from "@/tests/support/bundle_size.ts";
import {
  assertBytes,
  inPiecesOf,
  join,
  PROSE,
  pushAll,
  utf8,
} from "./support.ts";

const TEXT = PROSE.subarray(0, 5000);

function testBoth(name, test) {
  Deno.test(name, () => [codec, standIn].forEach(test));
}

testBoth(
  "isomorphic-git waits for a result, then finds the next object",
  (ours) => {
    for (const object of [TEXT, new Uint8Array(0)]) {
      const compressed = ours.deflate(object);
      const pieces = inPiecesOf(100, join(compressed, TEXT));
      const inflater = new ours.Inflate();
      inflater.onData = (chunk) => inflater.chunks.push(chunk);
      let pushed = 0;
      while (!inflater.result) inflater.push(pieces[pushed++], false);
      assertBytes(inflater.result, object);
      assert.equal(100 * pushed - inflater.strm.avail_in, compressed.length);
    }
  },
);

testBoth(
  "jszip ends with an empty array, and passes on its user's level",
  (ours) => {
    const deflater = new ours.Deflate({
      raw: true,
      level: "9",
      chunkSize: "64",
    });
    const { result } = pushAll(deflater, [TEXT, []]);
    assertBytes(result, ours.deflateRaw(TEXT, { level: 9 }));
    assertBytes(
      pushAll(new ours.Inflate({ raw: true }), [result, []]).result,
      TEXT,
    );
  },
);

testBoth("a subclass may assign the header and the result", (ours) => {
  class Counting extends ours.Inflate {
    onEnd() {
      this.header = { name: "mine" };
      this.result = this.chunks.length;
    }
  }
  const { header, result } = pushAll(new Counting(), [ours.gzip(TEXT)]);
  assert.deepEqual([header, result], [{ name: "mine" }, 1]);
});

testBoth(
  "whatever follows gzip and a zero is ignored, however it is split",
  (ours) => {
    const member = ours.gzip("text");
    const tails = [[0, 0, 7, 7], [0, 0x1f], [0, 0x1f, 7], [
      0,
      ...TEXT.slice(0, 9),
    ]];
    for (const tail of [...tails, [0, ...member]]) {
      const bytes = Uint8Array.of(...member, ...tail);
      const expected = utf8(tails.includes(tail) ? "text" : "texttext");
      assertBytes(ours.ungzip(bytes), expected);
      for (const size of [1, 2, member.length]) {
        const stream = pushAll(new ours.Inflate(), inPiecesOf(size, bytes));
        assertBytes(stream.result, expected, `${tail} in pieces of ${size}`);
      }
    }
  },
);

Deno.test("as in pako 1, a result follows each sync flush", () => {
  const { Deflate, Inflate, Z_SYNC_FLUSH } = standIn.default;
  const [deflater, inflater] = [Deflate(), Inflate({ to: "string" })];
  assert.ok(deflater instanceof Deflate);
  for (const message of ["Hello", "Hello again"]) {
    deflater.push(message, Z_SYNC_FLUSH);
    inflater.push(deflater.result, Z_SYNC_FLUSH);
    assert.deepEqual([inflater.result, inflater.result], [message, message]);
  }
  deflater.push("Bye", true);
  inflater.push(deflater.result, true);
  assert.deepEqual([inflater.result, inflater.err], ["Bye", 0]);
});

Deno.test("as in pako 2, a sync flush leaves its output in chunks", () => {
  const deflater = new standIn.Deflate();
  deflater.push("Hello", standIn.constants.Z_SYNC_FLUSH);
  assert.deepEqual([...deflater.chunks[0].subarray(-4)], [0, 0, 0xff, 0xff]);
});

Deno.test("as in pako 1, deflate can give a string for btoa", () => {
  const text = standIn.gzip(TEXT, { to: "string" });
  assertBytes(zlib.gunzipSync(Uint8Array.fromBase64(btoa(text))), TEXT);
  const stream = new standIn.Deflate({
    gzip: true,
    to: "string",
    chunkSize: 99,
  });
  assert.equal(pushAll(stream, [TEXT]).result, text);
  assertBytes(codec.gzip(TEXT, { to: "string" }), standIn.gzip(TEXT));
});

Deno.test("as in pako 1 and 2, there is a header before any is read", () => {
  const inflater = new standIn.Inflate();
  const { header } = inflater;
  assert.equal(header.done, false);
  inflater.push(standIn.gzip("", { header: { name: "a" } }));
  assert.deepEqual([header.done, header.name], [true, "a"]);
});

Deno.test("the checksums inside pako continue from an offset, and are signed", () => {
  const adler = new DataView(pako.deflate(TEXT).slice(-4).buffer).getInt32(0);
  const twoSteps = (sum, first) => sum(sum(first, TEXT, 9, 0), TEXT, 4991, 9);
  assert.equal(twoSteps(adler32, 1), adler);
  assert.equal(twoSteps(crc32, 0), zlib.crc32(TEXT) | 0);
});

Deno.test("the stand-in has every name of the codec", () => {
  assert.deepEqual(Object.keys(standIn), Object.keys(codec));
  assert.deepEqual(Object.keys(standIn.default), Object.keys(codec.default));
});

Deno.test({
  name: "a page pays only for what it imports",
  // esbuild keeps its process for later calls.
  sanitizeOps: false,
  sanitizeResources: false,
  async fn() {
    for (const [library, name, budget] of SIZE_BUDGETS) {
      const { eager } = await bundleSize(name, `./lib/${library}/mod.ts`);
      assert.ok(eager <= budget, `${name} takes ${eager} bytes`);
    }
  },
});
