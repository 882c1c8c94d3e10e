/** Bundles the server and the command as JavaScript that Node and Deno both run. */
import { cpSync, rmSync } from "node:fs";
import * as esbuild from "esbuild";
import config from "@/fresh.config.ts";
import { SOURCE_ARCHIVE } from "@/lib/ops/source.ts";
import { REFLECTION_WORKER } from "@/lib/server/model/reflection_pool.ts";
import { writeFile } from "./files.ts";
import { wasmModules } from "./wasm_modules.ts";

const ENTRIES = {
  cli: "lib/cli/main.ts",
  node: "lib/cli/node_main.ts",
  permissions: "scripts/permissions.ts",
};

/** For packages that still `require` Node's own modules. */
const DEFINE_REQUIRE = {
  js: 'import { createRequire as makeRequire } from "node:module";\n' +
    "const require = makeRequire(import.meta.url);",
};

/**
 * Bundles the reflection worker as one file, since the server may read only the
 * built folder.
 */
export async function bundleReflectionWorker(): Promise<void> {
  await esbuild.build({
    entryPoints: ["lib/server/process/reflection_worker.ts"],
    outfile: `${config.folders.output}/${REFLECTION_WORKER}`,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    alias: { "@": "." },
    banner: DEFINE_REQUIRE,
  });
}

/** Fills `outdir`, and returns the source files that went into it. */
export async function bundleServer(
  outdir: string,
  { entryPoints = ENTRIES, plugins = [], external = [] }: {
    entryPoints?: Record<string, string>;
    plugins?: esbuild.Plugin[];
    external?: string[];
  } = {},
): Promise<string[]> {
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await esbuild.build({
    entryPoints,
    // Every chunk lies in this one folder, and finds the built files beside it.
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    external: ["@deno/kv", "pg-native", ...external],
    alias: { "@": "." },
    jsx: "automatic",
    jsxImportSource: "preact",
    banner: DEFINE_REQUIRE,
    plugins: [wasmModules, ...plugins],
    metafile: true,
  });
  for (const name of ["static", SOURCE_ARCHIVE, REFLECTION_WORKER]) {
    cpSync(`${config.folders.output}/${name}`, `${outdir}/${name}`, {
      recursive: true,
    });
  }
  // This file is written last, so its age tells whether a build finished.
  writeFile(`${outdir}/package.json`, '{ "type": "module" }\n');
  return Object.keys(metafile.inputs);
}
