/** Each way in which packages reach pako 1, 2 or 3, by `require` and by `import`. */
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import zlib from "node:zlib";
import pako, { gzip, packText, unpackText } from "pako";
import { deflateInit } from "pako/lib/zlib/deflate.js";
import ZStream from "pako/lib/zlib/zstream.js";

const require = createRequire(import.meta.url);
const TEXT = "The same bytes by every road.";

const both = ["pako", "pako/browser", "pako/index.js", "pako/dist/pako.min.js"];
const half = (name) => [
  ...both,
  `pako/lib/${name}`,
  `pako/lib/${name}.js`,
  `pako/browser/${name}`,
  `pako/dist/pako_${name}`,
  `pako/dist/pako_${name}.es5.min.js`,
];

for (const load of [require, (path) => import(path)]) {
  for (const path of half("deflate")) {
    const { deflate, constants } = await load(path);
    assert.equal(`${zlib.inflateSync(deflate(TEXT))}`, TEXT, path);
    assert.equal(constants.Z_FINISH, 4, path);
  }
  for (const path of half("inflate")) {
    const { ungzip } = await load(path);
    assert.equal(ungzip(zlib.gzipSync(TEXT), { to: "string" }), TEXT, path);
  }
}

assert.equal(pako.gzip, gzip);
assert.equal((await import("pako/dist/pako.esm.mjs")).default, pako);
assert.equal(require("pako").default.gzip, require("pako").gzip);
assert.equal(require("pako").unpackText(packText(TEXT)), TEXT);
assert.equal(unpackText(require("pako").packText(TEXT)), TEXT);
assert.equal(deflateInit(new ZStream(), 6), require("pako").Z_OK);
assert.equal(require("pako/lib/zlib/messages")[-5], "buffer error");
assert.equal(require("pako/lib/zlib/constants").Z_DEFLATED, 8);
assert.deepEqual(require("pako/lib/utils/common").assign({}, { a: 1 }), {
  a: 1,
});
console.log("all paths work");
