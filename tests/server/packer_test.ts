import assert from "node:assert/strict";
import { packText } from "@/lib/codec/mod.ts";
import { createPacker } from "@/lib/server/records/packer.ts";
import { generatedProse } from "@/tests/support/samples.ts";

Deno.test("text is packed at the best level, unless it is long or there is a rush", () => {
  let time = 0;
  const pack = createPacker(() => time);
  const text = generatedProse(20_000);
  const [quick, best] = [7, 12].map((level) =>
    packText(text, { level }).length
  );
  assert.ok(best < quick);
  const long = generatedProse(25_000);
  assert.equal(pack(long).length, packText(long).length);

  const rush = Array.from({ length: 101 }, () => pack(text).length);
  assert.deepEqual([rush[0], rush[98], rush[100]], [best, best, quick]);
  time += 200;
  assert.deepEqual([pack(text).length, pack(text).length], [best, quick]);
  // While the rush lasts, the allowance does not build up.
  const lasting = [1, 2, 3].map(() => (time += 100, pack(text).length));
  assert.deepEqual(lasting, [quick, quick, quick]);
});
