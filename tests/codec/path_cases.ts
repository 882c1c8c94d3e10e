/** What compressBytes and decompressBytes must do on either path, in Deno and in Chromium. */
import * as pako from "pako";
import { generatedProse } from "@/tests/support/samples.ts";

export const TEXT = generatedProse(20_000);

const gzipped = pako.gzip(TEXT);
const flipped = (bytes, at) => bytes.with(at, bytes.at(at) ^ 1);
const STREAMS = {
  "gzip": gzipped,
  "deflate": pako.deflate(TEXT),
  "deflate-raw": pako.deflateRaw(TEXT),
};

/** Each is a name, bytes, options, and the text or the error code to expect. */
export const CASES = [
  ...Object.entries(STREAMS).flatMap(([format, bytes]) => [
    [`whole ${format}`, bytes, { format }, TEXT],
    [`${format} less 6 bytes`, bytes.subarray(0, -6), { format }, "truncated"],
    [`empty ${format}`, new Uint8Array(0), { format }, "truncated"],
    [
      `${format} at the limit`,
      bytes,
      { format, maxOutputLength: 20_000 },
      TEXT,
    ],
    [
      `${format} over the limit`,
      bytes,
      { format, maxOutputLength: 19_999 },
      "too_large",
    ],
  ]),
  ["gzip of nothing", pako.gzip(""), {}, ""],
  ["two gzip members", Uint8Array.of(...gzipped, ...gzipped), {}, TEXT + TEXT],
  [
    "gzip and eight zeros",
    Uint8Array.of(...gzipped, ...new Uint8Array(8)),
    {},
    TEXT,
  ],
  ["gzip and junk", Uint8Array.of(...gzipped, 1, 2, 3), {}, "corrupt"],
  ["gzip with a wrong CRC", flipped(gzipped, -8), {}, "corrupt"],
  ["gzip with a wrong length", flipped(gzipped, -4), {}, "corrupt"],
  ["gzip with an unknown flag", gzipped.with(3, 0x80), {}, "corrupt"],
  ["zlib named as gzip", STREAMS.deflate, {}, "corrupt"],
  ["gzip named as zlib", gzipped, { format: "deflate" }, "corrupt"],
  ["a missing dictionary", pako.deflate(TEXT, { dictionary: gzipped }), {
    format: "deflate",
  }, "need_dictionary"],
  ["an unknown format", gzipped, { format: "brotli" }, "bad_option"],
];

/** The names of the cases that go wrong. `load` gives the module to use for each. */
export async function failingCases(load) {
  const failures = [];
  for (const [name, bytes, options, expected] of CASES) {
    const outcome = await (await load()).decompressBytes(bytes, options)
      .then((plain) => new TextDecoder().decode(plain), (error) => error.code);
    if (outcome !== expected) {
      failures.push(`${name}: ${String(outcome).slice(0, 20)}`);
    }
  }
  for (const format of Object.keys(STREAMS)) {
    for (const text of ["", TEXT]) {
      const compressed = await (await load()).compressBytes(text, { format });
      const windowBits =
        { "gzip": 31, "deflate": 15, "deflate-raw": -15 }[format];
      if (pako.inflate(compressed, { windowBits, toText: true }) !== text) {
        failures.push(`writing ${format}`);
      }
    }
  }
  return failures;
}
