/** The test runners, bundlers and runtimes in which pako works, and so must its stand-in. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import * as esbuild from "esbuild";
import { launchChromium } from "@/tests/support/chromium.ts";
import { run } from "./pako/project.ts";

export const HOSTS = {
  "jest": "29.7.0",
  "jest-environment-jsdom": "29.7.0",
  "vite": "8.4.6",
  "webpack": "5.114.5",
  "webpack4": "npm:webpack@4.47.0",
  "workerd": "1.20261217.1",
};

/** Uses `pako` with bytes, text and streams that take turns, and leaves `outcome`. */
const ROUND_TRIPS = `
  const text = "So it goes, 火. ".repeat(500);
  const writers = [new pako.Deflate(), new pako.Deflate({ level: 10 }), new pako.Deflate()];
  for (const isLast of [false, true]) writers.forEach((writer) => writer.push(text, isLast));
  const outcome = String(
    pako.ungzip(pako.gzip(text), { to: "string" }) === text &&
    writers.every(({ result }) => pako.inflate(result, { to: "string" }) === text + text)
  );`;

const JEST_TESTS = `
  const JSZip = require("jszip");
  const { PDFDocument } = require("pdf-lib");
  test.each(["pako", "firewriter/codec"])("%s", (name) => {
    expect(globalThis.TextEncoder).toBeUndefined();
    const pako = require(name);
    ${ROUND_TRIPS}
    expect(outcome).toBe("true");
  });
  test("jszip", async () => {
    const options = { type: "uint8array", compression: "DEFLATE" };
    const zip = await new JSZip().file("a", "abc".repeat(99)).generateAsync(options);
    expect(await (await JSZip.loadAsync(zip)).file("a").async("string")).toHaveLength(297);
  });
  test("pdf-lib", async () => {
    const pdf = await PDFDocument.create();
    pdf.addPage().drawText("A page");
    expect((await PDFDocument.load(await pdf.save())).getPageCount()).toBe(1);
  });`;

export async function checkJest(cwd) {
  writeFileSync(`${cwd}/jsdom.test.js`, JEST_TESTS);
  const config = JSON.stringify({
    testEnvironment: "jsdom",
    testRegex: "jsdom.test.js",
    modulePathIgnorePatterns: ["<rootDir>/.*/package.json"],
    transform: {},
  });
  const jest = ["node_modules/jest/bin/jest.js", "--json", "--no-watchman"];
  const report = await run(cwd, "node", ...jest, "--config", config);
  assert.equal(JSON.parse(report).numPassedTests, 4);
}

/** Each bundler with no loader or plugin, on one entry that imports pako and one that requires it. */
const BUNDLE = `
  const { promisify } = require("node:util");
  const entry = { imports: "./imports.js", requires: "./requires.js" };
  async function byWebpack(name) {
    const output = { path: process.cwd() + "/bundles", filename: name + "-[name].js", hashFunction: "sha256" };
    const stats = await promisify(require(name))({ entry, output, mode: "none" });
    if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString());
  }
  async function byVite() {
    const lib = { entry: entry.imports, formats: ["iife"], name: "app", fileName: () => "vite.js" };
    await (await import("vite")).build({ build: { lib, outDir: "bundles", emptyOutDir: false } });
  }
  Promise.all([byWebpack("webpack4"), byWebpack("webpack"), byVite()]);`;

export async function checkBundlers(cwd) {
  const body = `${ROUND_TRIPS}\nconsole.log(outcome);`;
  writeFileSync(`${cwd}/imports.js`, `import * as pako from "pako";${body}`);
  writeFileSync(`${cwd}/requires.js`, `const pako = require("pako");${body}`);
  // webpack 4 hashes with MD4, which Node offers only with this flag.
  await run(cwd, "node", "--openssl-legacy-provider", "--eval", BUNDLE);
  const bundles = readdirSync(`${cwd}/bundles`);
  assert.equal(bundles.length, 5);
  await using browser = await launchChromium();
  const page = await browser.newPage();
  for (const bundle of bundles) {
    const said = page.waitForEvent("console");
    await page.addScriptTag({ path: `${cwd}/bundles/${bundle}` });
    assert.equal((await said).text(), "true", bundle);
  }
}

const WORKER = `
  import * as imported from "pako";
  import * as codec from "firewriter/codec";
  const crc32 = require("pako/lib/zlib/crc32");
  export default {
    test() {
      for (const pako of [imported, require("pako"), codec]) {
        ${ROUND_TRIPS}
        if (outcome !== "true") throw new Error("the text did not come back");
      }
      console.log("crc", crc32(0, [97], 1, 0) >>> 0);
    },
  };`;

/** Bundled as Wrangler does it: with the `workerd` condition, and wasm files left beside the script. */
export async function checkWorkerd(cwd) {
  const wasmFiles = new Map();
  const collectWasm = (build) =>
    build.onResolve({ filter: /\.wasm$/ }, ({ path, resolveDir }) => {
      wasmFiles.set(basename(path), readFileSync(`${resolveDir}/${path}`));
      return { path, external: true };
    });
  await esbuild.build({
    stdin: { contents: WORKER, resolveDir: cwd },
    outfile: `${cwd}/worker/worker.js`,
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    plugins: [{ name: "wasm", setup: collectWasm }],
  });
  const modules = ['(name = "worker.js", esModule = embed "worker.js")'];
  for (const [name, bytes] of wasmFiles) {
    writeFileSync(`${cwd}/worker/${name}`, bytes);
    modules.push(`(name = "${name}", wasm = embed "${name}")`);
  }
  const services = ["2024-09-01", "2026-12-01"].map((date) =>
    `(name = "${date}", worker = (modules = [${modules}], compatibilityDate = "${date}"))`
  );
  writeFileSync(
    `${cwd}/worker/config.capnp`,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [${services}]);`,
  );
  const workerd = createRequire(`${cwd}/`)("workerd").default;
  const said = await run(`${cwd}/worker`, workerd, "test", "config.capnp");
  assert.equal(said.match(/crc 3904355907/g).length, services.length);
}

/** Importing must be harmless with no WebAssembly and no text coders; the first call says why it fails. */
export async function checkBareImport(cwd) {
  const script = `
    for (const name of ["WebAssembly", "TextEncoder", "TextDecoder", "atob"]) delete globalThis[name];
    require("firewriter/storage");
    for (const pako of [require("pako"), require("firewriter/codec")]) {
      try { pako.inflate([]); } catch (error) { console.log(error.message); }
    }`;
  const said = await run(cwd, "node", "--eval", script);
  assert.equal(said.match(/^firewriter-codec needs WebAssembly/gm).length, 2);
}
