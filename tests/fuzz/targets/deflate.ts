/** Whatever any level writes, with other streams in between, zlib must read back. */
import zlib from "node:zlib";
import { Deflate, deflate } from "@/lib/codec/mod.ts";
import {
  assertBytes,
  cook,
  join,
  pieceSizes,
  PROSE,
  recipes,
  split,
} from "../../codec/support.ts";
import { compareWithZlib } from "../../codec/zlib_oracle.ts";
import { mutateBytes } from "../mutate.ts";
import type { Target } from "../target.ts";

const [SHORT, LONG] = [recipes(3000), recipes(100_000)];

/** Enough to pass the end of the compressor's first segment. */
const SEVERAL_SEGMENTS = 600_000;

const fuzzDeflate: Target = (dice, count) => {
  const draw = () =>
    mutateBytes(dice, cook(dice.draw(dice.chance(0.05) ? LONG : SHORT)));
  let data = draw();
  if (dice.chance(0.003)) {
    while (data.length < SEVERAL_SEGMENTS) data = join(data, draw(), data);
  }
  const reading = {
    windowBits: dice.pick([15, 15, 9 + dice.below(7)]),
    chunkSize: 1024,
    dictionary: dice.chance(0.2)
      ? PROSE.subarray(0, 1 + dice.size(40_000))
      : undefined,
  };
  const stream = new Deflate({
    ...reading,
    level: dice.below(13),
    memLevel: dice.pick([8, 8, 1 + dice.below(9)]),
    strategy: dice.pick([0, 0, 0, 1, 4]),
  });
  const pieces = split(data, dice.draw(pieceSizes));
  const flushes = pieces.map(() => dice.pick([0, 0, 0, 1, 2, 3, 5]));
  pieces.forEach((piece, i) => {
    if (dice.chance(0.3)) deflate(piece.subarray(0, 500));
    stream.push(piece, i === pieces.length - 1 || flushes[i]);
  });
  const { result } = stream;
  assertBytes(zlib.inflateSync(result, reading), data);
  // Its streams are unlike zlib's own, so they make new food for our inflate too.
  const { dictionary } = reading;
  const format = {
    read: (bytes) => zlib.inflateSync(bytes, { dictionary }),
    options: { windowBits: 15, dictionary },
  };
  const bytes = dice.chance(0.5) ? result : mutateBytes(dice, result);
  count(compareWithZlib(format, bytes, []) ? "refused" : "accepted");
};

export default fuzzDeflate;
