import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import fc from "fast-check";
import * as pako from "pako";
import { ENGLISH_1 } from "@/lib/codec/english_1.gen.ts";
import {
  CodecError,
  Deflate,
  deflateRaw,
  gzip,
  inflate,
  packText,
  unpackText,
} from "@/lib/codec/mod.ts";
import { packPlainText, unpackPlainText } from "@/lib/codec/plain_text.ts";
import { generatedProse } from "@/tests/support/samples.ts";
import { assertBytes, check, PROSE, utf8 } from "./support.ts";

const JOURNAL = `I woke up before the alarm this morning and lay there thinking
about the meeting. I don't know why it worries me so much. Nobody has said
anything, and the project is going well enough, but I keep coming back to the way
she looked at the window while I was talking. Maybe I need to stop reading faces.
After lunch I walked down to the river and watched two children trying to get a
kite out of a tree. They never did, and they didn't seem to mind at all.`
  .replaceAll("\n", " ");

const SPANISH = `Esta mañana me desperté antes de que sonara el despertador y me
quedé pensando en la reunión. No sé por qué me preocupa tanto. Nadie ha dicho
nada importante, pero sigo recordando la manera particular en que ella miraba por
la ventana mientras yo presentaba una idea original y bastante interesante.`;

Deno.test("any text comes back unchanged", () => {
  const long = generatedProse(1_000_000);
  for (
    const text of [
      "",
      "a",
      "\ufeffwith a BOM",
      "\0\r\n",
      JOURNAL,
      SPANISH,
      "今天写了很多字🔥".repeat(40_000),
      long,
    ]
  ) {
    assert.ok(unpackText(packText(text)) === text, text.slice(0, 20));
    assert.ok(unpackText(packPlainText(text)) === text, text.slice(0, 20));
  }
  check(
    300,
    fc.string({ unit: "binary", maxLength: 300, size: "max" }),
    fc.nat(JOURNAL.length),
    (text, cut) => {
      const mixed = JOURNAL.slice(cut) + text;
      assert.equal(unpackText(packText(mixed)), mixed);
    },
  );
});

Deno.test("a lone surrogate becomes U+FFFD, and what is not text is refused", () => {
  assert.equal(unpackText(packText("a\ud83db")), "a\ufffdb");
  assert.throws(() => packText(undefined), /text must be a string/);
  assert.throws(() => unpackText("text"), /must be a Uint8Array/);
});

Deno.test("what the first release stored is still read", () => {
  assert.equal(
    createHash("sha256").update(ENGLISH_1).digest("hex"),
    "c6ece70a9c55bfd5b04493fdc9a6d7cc971a78711d207be77320ed42da80b9ad",
  );
  const stored = [
    ["AQBdzHAw54Gr", "火"],
    ["AQHY8WlLSzy8MR8fBgA=", "año".repeat(8)],
    [
      "AQJzgzER80Q9kgJxdBXSSRHws6t0kNZZIl8In1miBwA=",
      "I think that this is the end of the first day, and I am grateful for it.",
    ],
  ];
  stored.forEach(([base64, text], method) => {
    const packed = Buffer.from(base64, "base64");
    assert.deepEqual([packed[0], packed[1], unpackText(packed)], [
      1,
      method,
      text,
    ]);
  });
});

Deno.test("English is far smaller than gzip makes it, and any zlib can read it", () => {
  const packed = packText(JOURNAL);
  assert.ok(
    packed.length < gzip(JOURNAL, { level: 9 }).length * 0.75,
    `${packed.length}`,
  );
  assert.equal(
    pako.inflateRaw(packed.subarray(6), {
      dictionary: utf8(ENGLISH_1),
      toText: true,
    }),
    JOURNAL,
  );
});

Deno.test("other languages lose nothing to the dictionary, and no text grows past its frame", () => {
  for (
    const text of [
      SPANISH,
      "今天早上我在闹钟响之前就醒了，躺在那里想着会议。".repeat(3),
    ]
  ) {
    assert.ok(
      packText(text).length <= 6 + deflateRaw(text, { level: 7 }).length,
    );
  }
  assert.equal(packText("xq").length, 6 + 2);
});

Deno.test("packing neither disturbs a stream nor depends on one", () => {
  const expected = packText(JOURNAL);
  const deflater = new Deflate();
  for (const half of [PROSE.subarray(0, 100_000), PROSE.subarray(100_000)]) {
    deflater.push(half);
    assertBytes(packText(JOURNAL), expected);
  }
  deflater.push("", true);
  assertBytes(inflate(deflater.result), PROSE);
});

Deno.test("damage is noticed, never read as other text", () => {
  for (
    const packed of [
      packText(JOURNAL),
      packText(SPANISH),
      packPlainText("plain"),
    ]
  ) {
    const text = unpackText(packed);
    for (let at = 0; at < packed.length; at++) {
      assert.throws(() => unpackText(packed.subarray(0, at)), CodecError);
      try {
        assert.equal(
          unpackText(packed.with(at, packed[at] ^ 1 << at % 8)),
          text,
        );
      } catch (error) {
        assert.ok(error instanceof CodecError, `byte ${at}: ${error}`);
      }
    }
    assert.throws(() => unpackText(Uint8Array.of(...packed, 0)), CodecError);
  }
  assert.throws(
    () => unpackText(packText(JOURNAL).with(0, 2)),
    /unknown packed text version 2/,
  );
  assert.throws(
    () => unpackText(packText(JOURNAL).with(1, 9)),
    /unknown packed text method 9/,
  );
  assert.throws(() => unpackPlainText(packText(JOURNAL)), /method 2/);
});
