/**
 * Makes `dist/`, which is the package: the app and the three libraries as plain
 * JavaScript, since Deno runs no TypeScript from inside node_modules.
 */
import { cpSync, rmSync } from "node:fs";
import * as esbuild from "esbuild";
import config from "@/fresh.config.ts";
import { SOURCE_ARCHIVE } from "@/lib/ops/source.ts";
import { BROWSER_INPUTS } from "./build/bundle.ts";
import { wasmModules } from "./build/wasm_modules.ts";
import { writeLicenses } from "./package/licenses.ts";
import { writeTypes } from "./package/types.ts";

const LIBRARIES = {
  audio: "lib/audio/mod.ts",
  codec: "lib/codec/mod.ts",
  storage: "lib/storage/mod.ts",
};

const COMMON = {
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  mainFields: ["module", "main"],
  target: "es2022",
  metafile: true,
  plugins: [wasmModules],
} satisfies esbuild.BuildOptions;

rmSync("dist", { recursive: true, force: true });
const bundles = Promise.all([
  esbuild.build({ ...COMMON, entryPoints: LIBRARIES, outdir: "dist/lib" }),
  esbuild.build({
    ...COMMON,
    entryPoints: {
      cli: "lib/cli/main.ts",
      permissions: "scripts/permissions.ts",
    },
    // Every chunk lies in this one folder, and finds the built files beside it.
    outdir: "dist/app",
    target: "esnext",
    external: ["node:*"],
    alias: { "@": "." },
    jsx: "automatic",
    jsxImportSource: "preact",
  }),
]);
for (const name of ["static", SOURCE_ARCHIVE]) {
  cpSync(`${config.folders.output}/${name}`, `dist/app/${name}`, {
    recursive: true,
  });
}
writeTypes(Object.values(LIBRARIES), "dist/types");
writeLicenses([
  ...(await bundles).flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  ...JSON.parse(Deno.readTextFileSync(BROWSER_INPUTS)),
], "dist/LICENSES.txt");
