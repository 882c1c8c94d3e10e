import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import * as storage from "@/lib/storage/mod.ts";
import {
  editLog,
  generatedProse,
  randomBytes,
} from "@/tests/support/samples.ts";

const { compress, decompress } = storage;

Deno.test("NanoStorage's values are read", async () => {
  assert.deepEqual(await decompress('R{"a":1}'), { a: 1 });
  for (
    const stored of [
      "GH4sIAAAAAAAA/1JKHAWJIwsoAQAAAP//AwDdPPFD9AEAAA==",
      "DeJxSShwFiSMLKAEAAAD//wMA83O89w==",
    ]
  ) {
    assert.equal(await decompress(stored), "a".repeat(498));
  }
});

Deno.test("values are written in its format, from the threshold on", async () => {
  const short = "é".repeat(248);
  assert.deepEqual(await compress(short), {
    data: `R"${short}"`,
    originalSize: 498,
    compressedSize: 499,
    wasCompressed: false,
  });
  const large = editLog(generatedProse(5000), 1_100_000);
  for (
    const [algorithm, marker, read] of [["gzip", "G", zlib.gunzipSync], [
      "deflate",
      "D",
      zlib.inflateSync,
    ]]
  ) {
    for (const value of ["é".repeat(249), "火".repeat(999) + "🔥", large]) {
      const json = JSON.stringify(value);
      const { data, ...sizes } = await storage.createCompressor({ algorithm })
        .compress(value);
      assert.equal(data[0], marker);
      assert.ok(read(Buffer.from(data.slice(1), "base64")).toString() === json);
      assert.deepEqual(sizes, {
        originalSize: Buffer.byteLength(json),
        compressedSize: data.length,
        wasCompressed: true,
      });
    }
  }
  assert.equal((await compress(1, { threshold: 0 })).data[0], "G");
});

Deno.test("each kind of bad value has its own error", async () => {
  const circular = {};
  circular.self = circular;
  await assert.rejects(compress(circular), {
    message: "circular ref detected, cant compress",
  });
  await assert.rejects(compress(1n), TypeError);
  await assert.rejects(compress(undefined), /cannot store undefined/);
  await assert.rejects(
    compress(1, { algorithm: "brotli" }),
    /algorithm must be/,
  );
  await assert.rejects(compress(1, { threshold: NaN }), /threshold must be/);
  const messages = {
    "": "nothing to decompress",
    "X1": "bad marker: X",
    "R{": "invalid json data",
    "G!!": "invalid base64 data",
    "GAAAA": "incorrect header check",
    "DeJxSShwFiSMLKAEAAAD//wMA": "buffer error",
  };
  for (const [stored, message] of Object.entries(messages)) {
    await assert.rejects(decompress(stored), { message });
  }
});

Deno.test("base64 is standard, with or without the engine's own", async () => {
  const bytes = randomBytes(200_000);
  const base64 = Buffer.from(bytes).toString("base64");
  const roundTrip = () => {
    assert.ok(storage.uint8ArrayToBase64(bytes) === base64);
    assert.equal(Buffer.compare(storage.base64ToUint8Array(base64), bytes), 0);
  };
  roundTrip();
  const { fromBase64, prototype: { toBase64 } } = Uint8Array;
  try {
    Uint8Array.fromBase64 = Uint8Array.prototype.toBase64 = undefined;
    roundTrip();
  } finally {
    Uint8Array.fromBase64 = fromBase64;
    Uint8Array.prototype.toBase64 = toBase64;
  }
  assert.equal(await storage.blobToBase64(new Blob(["hi"])), "aGk=");
});

Deno.test("the other exports are NanoStorage's", () => {
  assert.deepEqual(storage.DEFAULT_CONFIG, {
    threshold: 500,
    algorithm: "gzip",
    keyPrefix: "ns:",
  });
  assert.equal(storage.createCompressor().isSupported(), true);
  assert.deepEqual(storage.MARKERS, { RAW: "R", GZIP: "G", DEFLATE: "D" });
  assert.ok(
    storage.default === storage.nanoStorage &&
      storage.default instanceof storage.NanoStorage,
  );
  assert.deepEqual([storage.getByteLength("火🔥"), storage.isSupported()], [
    7,
    true,
  ]);
});
