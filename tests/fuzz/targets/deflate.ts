/** Whatever levels 10 to 12 write, zlib must read back. */
import zlib from "node:zlib";
import { Deflate } from "@/lib/codec/mod.ts";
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
    level: 10 + dice.below(3),
    strategy: dice.pick([0, 0, 0, 1, 4]),
  });
  const pieces = split(data, dice.draw(pieceSizes));
  const flushes = pieces.map(() => dice.pick([0, 0, 0, 1, 2, 3, 5]));
  const { result } = pushAll(stream, pieces, flushes);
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
