import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";

/** A library, the name imported from it, and the most gzipped bytes that it may cost. */
export const SIZE_BUDGETS = [
  ["codec", "inflate", 9000],
  ["codec", "Inflate", 10_500],
  ["codec", "deflate", 14_000],
  ["codec", "packText", 32_000],
  ["storage", "createStorage", 4000],
  ["audio", "createEngine", 30_000],
];

/** Gzipped bytes for a page that imports `name`: those loaded at once, and on demand. */
export async function bundleSize(name, from, resolveDir = Deno.cwd()) {
  const { outputFiles, metafile: { outputs } } = await esbuild.build({
    stdin: { contents: `export { ${name} } from "${from}";`, resolveDir },
    absWorkingDir: resolveDir,
    bundle: true,
    minify: true,
    splitting: true,
    format: "esm",
    outdir: "out",
    write: false,
    metafile: true,
  });
  const eager = new Set(["out/stdin.js"]);
  for (const file of eager) {
    for (const { kind, path } of outputs[file].imports) {
      if (kind === "import-statement") eager.add(path);
    }
  }
  const sizes = { eager: 0, lazy: 0 };
  for (const { path, contents } of outputFiles) {
    const isEager = eager.has(path.slice(resolveDir.length + 1));
    sizes[isEager ? "eager" : "lazy"] +=
      gzipSync(contents, { level: 9 }).length;
  }
  return sizes;
}
