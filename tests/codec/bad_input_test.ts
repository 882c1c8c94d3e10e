import assert from "node:assert/strict";
import zlib from "node:zlib";
import fc from "fast-check";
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
  utf8,
} from "./support.ts";
import { compareWithZlib, FORMATS, outcomeOf } from "./zlib_oracle.ts";

const TEXT = PROSE.subarray(0, 2000);

const mutations = fc.array(
  fc.record({ at: fc.oneof(fc.nat(60), fc.nat(1_000_000)), bit: fc.nat(7) }),
  { minLength: 1, maxLength: 3 },
);

function mutate(bytes, flips) {
  const mutant = new Uint8Array(bytes);
  for (const { at, bit } of flips) mutant[at % mutant.length] ^= 1 << bit;
  return mutant;
}

Deno.test("we and zlib agree on which mutated streams are bad", () => {
  const seen = new Set();
  check(
    4000,
    recipes(1500),
    fc.nat(2),
    fc.nat(4),
    mutations,
    pieceSizes,
    (recipe, format, strategy, flips, sizes) => {
      const { write, options } = FORMATS[format];
      const mutant = mutate(write(cook(recipe), { strategy }), flips);
      const refusal = compareWithZlib(FORMATS[format], mutant, sizes);
      seen.add(refusal ?? "accepted");
      // We refuse an empty header code at once; zlib reads on, and fails later.
      if (refusal && refusal !== "invalid code lengths set") {
        assert.equal(refusal, outcomeOf(() => pako.inflate(mutant, options)));
      }
    },
  );
  assert.ok(seen.size >= 17, `only reached: ${[...seen].join(", ")}`);
});

Deno.test("noise gives an error or zlib's output, and the codec works afterwards", () => {
  for (let start = 0; start < 3000; start++) {
    const noise = NOISE.subarray(start, start + 400);
    const expected = outcomeOf(() => zlib.inflateRawSync(noise));
    if (typeof expected === "string") {
      assert.throws(() => ours.inflateRaw(noise), ours.CodecError);
    } else assertBytes(ours.inflateRaw(noise), expected);
  }
  assertBytes(ours.inflate(ours.deflate(TEXT)), TEXT);
});

Deno.test("every truncation is an error, even right after the whole stream was read", () => {
  for (const { write, options } of FORMATS) {
    for (const level of [0, 6]) {
      const whole = write(TEXT.subarray(0, 600), { level });
      for (let length = 0; length < whole.length; length++) {
        ours.inflate(whole, options);
        assert.throws(() => ours.inflate(whole.subarray(0, length), options), {
          code: "truncated",
          message: "buffer error",
        });
      }
    }
  }
});

Deno.test("a wrong CRC, length or Adler-32 is an error", () => {
  const flipped = (bytes, fromEnd) =>
    mutate(bytes, [{ at: bytes.length - fromEnd, bit: 0 }]);
  assert.throws(() => ours.ungzip(flipped(ours.gzip(TEXT), 8)), {
    code: "corrupt",
    message: "incorrect data check",
  });
  assert.throws(() => ours.ungzip(flipped(ours.gzip(TEXT), 4)), {
    message: "incorrect length check",
  });
  assert.throws(() => ours.inflate(flipped(ours.deflate(TEXT), 1)), {
    message: "incorrect data check",
  });
});

Deno.test("a missing or wrong dictionary is an error", () => {
  const compressed = ours.deflate(TEXT, { dictionary: TEXT });
  for (const dictionary of [undefined, "another"]) {
    assert.throws(() => ours.inflate(compressed, { dictionary }), {
      code: "need_dictionary",
      message: "need dictionary",
    });
    assert.equal(
      pushAll(new ours.Inflate({ dictionary }), [compressed]).err,
      ours.Z_NEED_DICT,
    );
  }
});

Deno.test("a match cannot reach the bytes of an earlier call or member", () => {
  const reaching = ours.deflateRaw(TEXT, { dictionary: TEXT });
  const tooFar = { message: "invalid distance too far back" };
  assertBytes(ours.inflateRaw(reaching, { dictionary: TEXT }), TEXT);
  assert.throws(() => ours.inflateRaw(reaching), tooFar);
  assert.throws(
    () => ours.inflateRaw(reaching, { dictionary: TEXT.subarray(1) }),
    tooFar,
  );
  const member = ours.gzip(TEXT);
  assert.throws(
    () =>
      ours.ungzip(
        join(member, member.subarray(0, 10), reaching, member.subarray(-8)),
      ),
    tooFar,
  );
});

Deno.test("maxOutputLength allows its own length and no more", () => {
  const compressed = ours.gzip(TEXT);
  assertBytes(ours.ungzip(compressed, { maxOutputLength: TEXT.length }), TEXT);
  const tooLarge = {
    code: "too_large",
    message: /maxOutputLength \(1999 bytes\)/,
  };
  assert.throws(
    () => ours.ungzip(compressed, { maxOutputLength: 1999 }),
    tooLarge,
  );
  assert.throws(
    () => ours.ungzip(join(compressed, compressed), { maxOutputLength: 3999 }),
    { code: "too_large" },
  );
});

Deno.test("maxOutputLength stops a bomb of 10 GB before its memory is taken", () => {
  const megabyte = new ours.Deflate({ raw: true });
  megabyte.push(new Uint8Array(1_000_000), ours.Z_FULL_FLUSH);
  const bomb = join(...Array(10_000).fill(join(...megabyte.chunks)));
  assert.throws(() => ours.inflateRaw(bomb, { maxOutputLength: 1e6 }), {
    code: "too_large",
  });
  const stream = new ours.Inflate({ raw: true, maxOutputLength: 1e6 });
  assert.equal(stream.push(bomb), false);
  assert.equal(stream.err, ours.Z_MEM_ERROR);
  assert.ok(stream.strm.total_out <= 1e6);
});

Deno.test("a gzip name without an end is refused at its limit", () => {
  const start = Uint8Array.of(0x1f, 0x8b, 8, 8, 0, 0, 0, 0, 0, 3);
  const stream = pushAll(
    new ours.Inflate(),
    inPiecesOf(5000, join(start, utf8("n".repeat(200_000)))),
  );
  assert.equal(stream.msg, "gzip name is longer than 65535 bytes");
});

Deno.test("a bad option is a stream error whose cause names it", () => {
  const refuses = (run, name) =>
    assert.throws(
      run,
      (error) =>
        error.message === "stream error" && error.cause.message.includes(name),
    );
  const forDeflate = {
    level: [-2, 13, 1.5, "six", "", NaN],
    windowBits: [0, 7, 16, 32, -16],
    memLevel: [0, 10],
    strategy: [-1, 5],
    method: [7],
  };
  for (const [name, values] of Object.entries(forDeflate)) {
    for (const value of values) {
      refuses(() => ours.deflate("a", { [name]: value }), name);
      refuses(() => new ours.Deflate({ [name]: value }), name);
    }
  }
  refuses(() => new ours.Deflate({ chunkSize: 0 }), "chunkSize");
  refuses(() => new ours.Inflate({ windowBits: 7 }), "windowBits");
  refuses(() => new ours.Inflate({ maxOutputLength: NaN }), "maxOutputLength");
  refuses(() => ours.gzip("a", { header: { name: "a\0b" } }), "header.name");
  refuses(() => ours.gzip("a", { header: { time: -1 } }), "header.time");
  refuses(
    () => ours.gzip("a", { header: { extra: new Uint8Array(65536) } }),
    "header.extra",
  );
  assert.throws(() => ours.gzip("a", { dictionary: "a" }), {
    message: "dictionary is not supported with gzip",
  });
});

Deno.test("input that is not bytes is a TypeError", () => {
  for (const data of [undefined, null, 5, {}]) {
    assert.throws(() => ours.deflate(data), {
      name: "TypeError",
      message: /data must be/,
    });
    assert.throws(() => ours.inflate(data), {
      name: "TypeError",
      message: /data must be/,
    });
  }
});
