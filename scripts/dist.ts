/**
 * Makes `dist/`, which is the package: the app and the three libraries as plain
 * JavaScript, since Deno runs no TypeScript from inside node_modules.
 */
import { rmSync } from "node:fs";
import * as esbuild from "esbuild";
import { BROWSER_INPUTS } from "./build/bundle.ts";
import { bundleServer } from "./build/server.ts";
import { writeCodecPackage } from "./package/codec.ts";
import { writeCommonJs } from "./package/commonjs.ts";
import { writeLicenses } from "./package/licenses.ts";
import { writeTypes } from "./package/types.ts";
import { importsWasmFiles, writeWasmFiles } from "./package/workerd.ts";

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
} satisfies esbuild.BuildOptions;

rmSync("dist", { recursive: true, force: true });
const bundles = Promise.all([
  esbuild.build({ ...COMMON, entryPoints: LIBRARIES, outdir: "dist/lib" }).then(
    ({ metafile }) => Object.keys(metafile.inputs),
  ),
  bundleServer("dist/app"),
]);
writeTypes(Object.values(LIBRARIES), "dist/types");
await writeCommonJs(LIBRARIES, "dist/types", "dist/cjs");
await writeWasmFiles("dist/workerd");
await esbuild.build({
  ...COMMON,
  entryPoints: { codec: LIBRARIES.codec },
  outdir: "dist/workerd/lib",
  plugins: [importsWasmFiles],
});
await writeCodecPackage("dist/firewriter-codec");
writeLicenses([
  ...(await bundles).flat(),
  ...JSON.parse(Deno.readTextFileSync(BROWSER_INPUTS)),
], "dist/LICENSES.txt");
