import assert from "node:assert/strict";
import * as codec from "@/lib/codec/mod.ts";
import { failingCases, TEXT } from "./path_cases.ts";
import { assertBytes, join, utf8 } from "./support.ts";

let copies = 0;

/** A copy of the module that does not know the wasm is loaded. */
function unloaded() {
  return import(`${import.meta.resolve("@/lib/codec/bytes.ts")}?${copies++}`);
}

Deno.test("the native path gives the right bytes or the right error", async () => {
  assert.deepEqual(await failingCases(unloaded), []);
});

Deno.test("so does the wasm path", async () => {
  assert.deepEqual(await failingCases(() => codec), []);
});

Deno.test("the native stream runs only while it spares loading the wasm", async () => {
  const Native = CompressionStream;
  let nativeRuns = 0;
  globalThis.CompressionStream = function (format) {
    nativeRuns++;
    return new Native(format);
  };
  try {
    assertBytes(await codec.compressBytes(TEXT), codec.gzip(TEXT));
    assertBytes(
      await (await unloaded()).compressBytes(TEXT, { level: 1 }),
      codec.gzip(TEXT, { level: 1 }),
    );
    await (await unloaded()).compressBytes(new Uint8Array(1 << 20));
    assert.equal(nativeRuns, 0);
    await (await unloaded()).compressBytes(TEXT);
    assert.equal(nativeRuns, 1);
  } finally {
    globalThis.CompressionStream = Native;
  }
});

Deno.test("both paths agree on gzip with any one bit flipped", async () => {
  const header = { name: "n", hcrc: true };
  const sound = codec.gzip(TEXT.slice(0, 120), { header });
  const outcome = (module, bytes) =>
    module.decompressBytes(bytes).then(String, (error) => error.code);
  for (let at = 0; at < sound.length; at++) {
    const mutant = sound.with(at, sound[at] ^ 1 << at % 8);
    assert.equal(
      await outcome(await unloaded(), mutant),
      await outcome(codec, mutant),
      `byte ${at}`,
    );
  }
});

Deno.test("the native path stops a bomb of 10 GB", async () => {
  const megabyte = new codec.Deflate({ raw: true });
  megabyte.push(new Uint8Array(1_000_000), codec.Z_FULL_FLUSH);
  const bomb = join(
    codec.gzip(utf8("")).subarray(0, 10),
    ...Array(10_000).fill(join(...megabyte.chunks)),
  );
  await assert.rejects(
    (await unloaded()).decompressBytes(bomb, { maxOutputLength: 1e6 }),
    { code: "too_large" },
  );
});
