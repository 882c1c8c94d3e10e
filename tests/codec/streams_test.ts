import assert from "node:assert/strict";
import zlib from "node:zlib";
import {
  Deflate,
  deflate,
  gzip,
  Inflate,
  inflate,
  ungzip,
  Z_BUF_ERROR,
  Z_FULL_FLUSH,
  Z_STREAM_ERROR,
  Z_SYNC_FLUSH,
  Z_TREES,
} from "@/lib/codec/mod.ts";
import {
  assertBytes,
  inPiecesOf,
  join,
  NOISE,
  PROSE,
  pushAll,
  utf8,
} from "./support.ts";

Deno.test("a sync flush hands over everything at once, and only once", () => {
  const deflater = new Deflate();
  deflater.push("Test", Z_SYNC_FLUSH);
  deflater.push("", Z_SYNC_FLUSH);
  const [chunk, ...more] = deflater.chunks;
  assert.deepEqual([[...chunk.subarray(-4)], more], [[0, 0, 0xff, 0xff], []]);
  const inflater = new Inflate({ to: "string" });
  assert.equal(inflater.push(chunk, Z_SYNC_FLUSH), true);
  assert.deepEqual([inflater.chunks, inflater.ended, deflater.result.length], [
    ["Test"],
    false,
    0,
  ]);
});

Deno.test("reading can start afresh after a full flush", () => {
  const text = PROSE.subarray(0, 50_000);
  for (const options of [{ level: 1 }, { level: 6 }, { strategy: 3 }]) {
    const deflater = new Deflate({ raw: true, ...options });
    deflater.push(join(text, utf8("aaaa")), Z_FULL_FLUSH);
    deflater.chunks = [];
    const rest = join(utf8("aaaaaaaa"), text);
    deflater.push(rest, true);
    assertBytes(zlib.inflateRawSync(deflater.result), rest);
  }
});

Deno.test("chunks are full until the last, and the fields tell the story", () => {
  const compressed = deflate(PROSE);
  for (
    const [stream, input, output] of [
      [new Deflate({ chunkSize: 1000 }), PROSE, compressed],
      [new Inflate({ chunkSize: 1000 }), compressed, PROSE],
    ]
  ) {
    const chunks = [], ends = [];
    stream.onData = (chunk) => chunks.push(chunk);
    stream.onEnd = (status) => ends.push(status);
    pushAll(stream, inPiecesOf(7777, input));
    assertBytes(join(...chunks), output);
    assert.ok(
      chunks.slice(0, -1).every((chunk) =>
        chunk.length === stream.options.chunkSize
      ),
    );
    assert.deepEqual([ends, stream.ended, stream.err, stream.msg], [
      [0],
      true,
      0,
      "",
    ]);
    const { total_in, total_out, adler } = stream.strm;
    const trailer = new DataView(compressed.buffer).getUint32(
      compressed.length - 4,
    );
    assert.deepEqual([total_in, total_out, adler], [
      input.length,
      output.length,
      trailer,
    ]);
    assert.equal(stream.push("more"), stream instanceof Inflate);
  }
  assert.deepEqual([
    new Deflate().options.chunkSize,
    new Inflate().options.chunkSize,
  ], [16384, 65536]);
});

Deno.test("a character may be split between pushes and chunks", () => {
  const text = "a🔥火é🔥";
  const { result } = pushAll(new Deflate(), text.split(""), [0, Z_SYNC_FLUSH]);
  assert.equal(
    pushAll(new Inflate({ to: "string", chunkSize: 1 }), inPiecesOf(1, result))
      .result,
    text,
  );
  assert.equal(
    inflate(pushAll(new Deflate(), ["\ud83d", utf8("a"), "\ud83d"]).result, {
      toText: true,
    }),
    "\ufffda\ufffd",
  );
});

Deno.test("a character may be split between gzip members", () => {
  const halves = [
    gzip(utf8("火").subarray(0, 2)),
    gzip(utf8("火").subarray(2)),
  ];
  assert.equal(pushAll(new Inflate({ to: "string" }), halves).result, "火");
  assert.equal(
    pushAll(new Inflate({ to: "string" }), [halves[0], ""]).result,
    "\ufffd",
  );
});

Deno.test("gzip members are joined, whole or one per push", () => {
  const members = [gzip("one, "), gzip(""), gzip("two")];
  assert.equal(ungzip(join(...members), { to: "string" }), "one, two");
  assertBytes(pushAll(new Inflate(), members).result, utf8("one, two"));
  assertBytes(
    pushAll(new Inflate(), inPiecesOf(1, join(...members))).result,
    utf8("one, two"),
  );

  const unfinished = new Inflate({ to: "string" });
  unfinished.push(members[0]);
  assert.deepEqual([unfinished.ended, unfinished.result], [true, "one, "]);
  unfinished.push(members[2]);
  assert.equal(unfinished.result, "one, two");
  assert.equal(unfinished.push(members[2].subarray(0, 15), true), false);
  assert.deepEqual([unfinished.err, unfinished.result], [Z_BUF_ERROR, ""]);
});

Deno.test("zeros may follow gzip, and anything may follow zlib", () => {
  const zeros = new Uint8Array(8);
  assertBytes(ungzip(join(gzip("text"), zeros)), utf8("text"));
  assertBytes(
    pushAll(new Inflate(), [gzip("text"), zeros]).result,
    utf8("text"),
  );
  for (
    const tail of [utf8("junk"), deflate("zlib")]
  ) {
    assert.throws(() => ungzip(join(gzip("text"), tail)), {
      message: "incorrect header check",
    });
  }
  const inflater = new Inflate();
  inflater.push(join(deflate("text"), utf8("junk")));
  assertBytes(inflater.result, utf8("text"));
  assertBytes(
    inflater.strm.input.subarray(inflater.strm.next_in),
    utf8("junk"),
  );
  assert.equal(inflater.strm.avail_in, 4);
});

Deno.test("many streams interleave", () => {
  const lanes = Array.from({ length: 12 }, (_, i) => {
    const input = (i % 4 ? PROSE : NOISE).subarray(i * 500, 140_000);
    const options = { level: i + 1, gzip: i % 2 === 0 };
    const deflater = new Deflate({ ...options, chunkSize: 3000 });
    const inflater = new Inflate();
    deflater.onData = (chunk) => inflater.push(chunk);
    return { input, deflater, inflater };
  });
  for (let offset = 0; offset < 140_000; offset += 9000) {
    for (const { input, deflater } of lanes) {
      deflater.push(input.subarray(offset, offset + 9000));
    }
  }
  for (const { input, deflater, inflater } of lanes) {
    deflater.push("", true);
    assertBytes(inflater.result, input);
  }
});

Deno.test("onData may use the codec itself", () => {
  for (
    const [stream, input, expected] of [
      [new Deflate(), PROSE, deflate(PROSE)],
      [new Inflate(), gzip(PROSE), PROSE],
    ]
  ) {
    stream.onData = (chunk) => stream.chunks.push(inflate(deflate(chunk)));
    stream.push(input, true);
    assertBytes(stream.result, expected);
  }
});

Deno.test("the caller may reuse its buffer after a push", () => {
  const inflater = new Inflate();
  for (const piece of inPiecesOf(33, gzip(PROSE.subarray(0, 5000)))) {
    inflater.push(piece);
    piece.fill(0);
  }
  assertBytes(inflater.result, PROSE.subarray(0, 5000));
});

Deno.test("a bad flush mode, or a handler that throws, fails the stream", () => {
  const deflater = new Deflate();
  assert.equal(deflater.push("a", Z_TREES), false);
  assert.deepEqual([deflater.err, deflater.msg, deflater.ended], [
    Z_STREAM_ERROR,
    "stream error",
    true,
  ]);

  const inflater = new Inflate();
  inflater.onData = () => inflater.push("again");
  assert.throws(() => inflater.push(deflate(PROSE)), /same stream's onData/);
  assert.deepEqual([inflater.push("", true), inflater.result.length], [
    false,
    0,
  ]);
});
