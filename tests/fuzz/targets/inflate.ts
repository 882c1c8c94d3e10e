/** Our inflate must accept what node:zlib accepts, and give the same bytes. */
import zlib from "node:zlib";
import * as pako from "pako";
import { Deflate } from "@/lib/codec/mod.ts";
import type { Dice } from "@/tests/support/dice.ts";
import {
  assertBytes,
  cook,
  join,
  pieceSizes,
  PROSE,
  pushAll,
  recipes,
  split,
} from "../../codec/support.ts";
import {
  compareWithZlib,
  FORMATS,
  outcomeOf,
} from "../../codec/zlib_oracle.ts";
import { mutateBytes } from "../mutate.ts";
import type { Target } from "../target.ts";

const [RAW, ZLIB, GZIP] = FORMATS;
const [SHORT, LONG] = [recipes(1500), recipes(100_000)];

/** Deno's node:zlib ignores the dictionary of a raw stream, so pako stands in. */
function rawWith(dictionary?: Uint8Array): typeof RAW {
  if (!dictionary) return RAW;
  return {
    write: (data, options) => pako.deflateRaw(data, { ...options, dictionary }),
    read: (bytes) => pako.inflateRaw(bytes, { dictionary }),
    options: { raw: true, dictionary },
  };
}

/** After a gzip member and a zero, zlib ignores whatever follows. We do not. */
function withoutIgnoredEnd(gzip: Uint8Array): Uint8Array {
  const read = outcomeOf(() => zlib.gunzipSync(gzip, { info: true }));
  return gzip.subarray(0, read.engine?.bytesWritten);
}

/** A sound raw stream, by either compressor. Ours is checked on the way. */
function soundBody(dice: Dice, dictionary?: Uint8Array): Uint8Array {
  const data = cook(dice.draw(dice.chance(0.03) ? LONG : SHORT));
  const options = {
    level: dice.below(10),
    strategy: dice.below(5),
    memLevel: 1 + dice.below(9),
  };
  const format = rawWith(dictionary);
  if (dice.chance(0.5)) return format.write(data, options);
  const pieces = split(data, dice.draw(pieceSizes));
  const flushes = pieces.map(() => dice.pick([0, 0, 1, 2, 3]));
  const stream = new Deflate({
    ...options,
    ...format.options,
    level: dice.below(13),
  });
  const body = pushAll(stream, pieces, flushes).result;
  assertBytes(format.read(body), data, "Our deflate is wrong.");
  return body;
}

/** Wraps `body` with the checksum of whatever it now inflates to. */
function wrap(format: typeof RAW, body: Uint8Array): Uint8Array {
  const read = outcomeOf(() => zlib.inflateRawSync(body, { info: true }));
  const sound = format.write(read.buffer ?? "", { level: 0 });
  const [header, trailer] = format === ZLIB ? [2, 4] : [10, 8];
  return join(
    sound.subarray(0, header),
    body.subarray(0, read.engine?.bytesWritten),
    sound.subarray(-trailer),
  );
}

const fuzzInflate: Target = (dice, count) => {
  const mutant = (dictionary?: Uint8Array) =>
    mutateBytes(dice, soundBody(dice, dictionary));
  const dictionary = PROSE.subarray(0, 1 + dice.size(40_000));
  const wrapped = dice.pick([ZLIB, GZIP]);
  const [format, bytes] = dice.either(
    () => [RAW, mutant()],
    () => [rawWith(dictionary), mutant(dictionary)],
    () => [wrapped, wrap(wrapped, mutant())],
    () => [wrapped, mutateBytes(dice, wrap(wrapped, soundBody(dice)))],
    () => [GZIP, join(wrap(GZIP, soundBody(dice)), wrap(GZIP, mutant()))],
  );
  const input = format === GZIP ? withoutIgnoredEnd(bytes) : bytes;
  const refusal = compareWithZlib(format, input, dice.draw(pieceSizes));
  count(refusal ? "refused" : "accepted");
};

export default fuzzInflate;
