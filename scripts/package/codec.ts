/**
 * Writes the package `firewriter-codec`, which can stand in for pako. Each path
 * that pako offers is a real file, for the bundlers that do not read `exports`.
 */
import { copyFileSync, cpSync } from "node:fs";
import { posix } from "node:path";
import * as esbuild from "esbuild";
import * as deflate from "@/lib/codec/pako/deflate.ts";
import * as inflate from "@/lib/codec/pako/inflate.ts";
import * as internals from "@/lib/codec/pako/internals.ts";
import manifest from "@/package.json" with { type: "json" };
import { writeFile } from "../build/files.ts";
import { spellOutExports } from "./commonjs.ts";
import { writeTypes } from "./types.ts";
import { importsWasmFiles, writeWasmFiles } from "./workerd.ts";

const SOURCES = "lib/codec/pako";
const BUNDLES = { deflate, inflate, internals };

/** A bundle, and optionally the one export to take from it. */
type Source = [keyof typeof BUNDLES, (keyof typeof internals)?];

const builds = (name: string): string[] =>
  ["", ".min", ".es5", ".es5.min"].map((kind) => `dist/${name}${kind}`);

const inside = (folder: string, names: Source[1][]): [string[], Source][] =>
  names.map((name) => [[`lib/${folder}/${name}`], ["internals", name]]);

const COMMONJS_PATHS: [string[], Source][] = [
  [["index", "browser/index", ...builds("pako")], ["internals", "main"]],
  [["lib/deflate", "browser/deflate", ...builds("pako_deflate")], ["deflate"]],
  [["lib/inflate", "browser/inflate", ...builds("pako_inflate")], ["inflate"]],
  ...inside("zlib", ["deflate", "inflate", "zstream", "gzheader"]),
  ...inside("zlib", ["constants", "messages", "adler32", "crc32"]),
  ...inside("utils", ["common", "strings"]),
];

const filesOf = (path: string): object => ({
  types: `./${path}.d.ts`,
  workerd: `./workerd/${path}.js`,
  default: `./${path}.js`,
});

const either = (esm: string, commonJs: string): object => ({
  import: filesOf(`esm/${esm}`),
  require: filesOf(commonJs),
});

const ESM_MODULES = ["mod", "deflate", "inflate"];

function bundle(out: string, plugins: esbuild.Plugin[]): Promise<unknown>[] {
  return (["esm", "cjs"] as const).map((format) =>
    esbuild.build({
      entryPoints: (format === "esm" ? ESM_MODULES : Object.keys(BUNDLES))
        .map((module) => `${SOURCES}/${module}.ts`),
      outdir: `${out}/${format}`,
      format,
      plugins,
      bundle: true,
      splitting: format === "esm",
      // The newest syntax that webpack 4 parses. It would turn each #private
      // member into a slow WeakMap, so the codec's classes have none.
      target: "es2019",
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    })
  );
}

const PACKAGE = {
  name: "firewriter-codec",
  version: manifest.version,
  description: "Deflate, zlib and gzip in WebAssembly. It can replace pako.",
  license: manifest.license,
  type: "commonjs",
  engines: manifest.engines,
  sideEffects: false,
  main: "./index.js",
  module: "./esm/mod.js",
  types: "./index.d.ts",
  exports: {
    ".": either("mod", "index"),
    "./browser": either("mod", "browser/index"),
    "./browser/deflate": either("deflate", "browser/deflate"),
    "./browser/inflate": either("inflate", "browser/inflate"),
    "./dist/*.mjs": filesOf("esm/mod"),
    "./*.js": filesOf("*"),
    "./*": filesOf("*"),
    "./package.json": "./package.json",
  },
};

/** The declarations of a module of SOURCES, from the file at `path`. */
function declarationsOf(module: string, path: string, folder: string): string {
  const types = `${folder}/types/codec/pako/${module}.js`;
  return `./${posix.relative(posix.dirname(path), types)}`;
}

function reexport(from: string, hasDefault: boolean): string {
  return `export * from "${from}";\n` +
    (hasDefault ? `export { default } from "${from}";\n` : "");
}

/** Like pako's, these are plain objects, which do not claim to be ES modules. */
function commonJsCode(path: string, [bundle, name]: Source): string {
  const file = posix.relative(posix.dirname(path), `cjs/${bundle}.js`);
  const source = `require("./${file}")${name ? `.${name}` : ""}`;
  const value = name ? internals[name] : BUNDLES[bundle];
  if (typeof value === "function" || name === "messages") {
    return `module.exports = ${source};\n`;
  }
  return spellOutExports(source, Object.keys(value));
}

function commonJsTypes(path: string, [bundle, name]: Source): string {
  if (!name || name === "main") {
    const module = name ? "mod" : bundle;
    return reexport(declarationsOf(module, path, "cjs"), name === "main");
  }
  const from = declarationsOf(bundle, path, "cjs");
  return `import { ${name} } from "${from}";\nexport = ${name};\n`;
}

export async function writeCodecPackage(out: string): Promise<void> {
  const bundling = [
    ...bundle(out, []),
    ...bundle(`${out}/workerd`, [importsWasmFiles]),
    writeWasmFiles(`${out}/workerd`),
  ];
  // TypeScript takes a declaration's module format from its folder, so each format needs a copy.
  writeTypes([`${SOURCES}/internals.ts`], `${out}/cjs/types`);
  cpSync(`${out}/cjs/types`, `${out}/esm/types`, { recursive: true });
  await Promise.all(bundling);

  for (const module of ESM_MODULES) {
    const path = `esm/${module}.d.ts`;
    const from = declarationsOf(module, path, "esm");
    writeFile(`${out}/${path}`, reexport(from, module === "mod"));
  }
  for (const [paths, source] of COMMONJS_PATHS) {
    for (const path of paths) {
      writeFile(`${out}/${path}.js`, commonJsCode(path, source));
      writeFile(`${out}/workerd/${path}.js`, commonJsCode(path, source));
      writeFile(`${out}/${path}.d.ts`, commonJsTypes(path, source));
    }
  }
  const asJson = (value: object) => JSON.stringify(value, null, 2) + "\n";
  writeFile(`${out}/package.json`, asJson(PACKAGE));
  for (const folder of ["esm", "workerd/esm"]) {
    writeFile(
      `${out}/${folder}/package.json`,
      asJson({ type: "module", sideEffects: false }),
    );
  }
  copyFileSync("LICENSE", `${out}/LICENSE`);
  copyFileSync("docs/replacing-pako.md", `${out}/README.md`);
}
