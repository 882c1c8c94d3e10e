/**
 * Builds whatever is out of date, and with `--node` the server for Node as well.
 * With nothing to do, it loads no compiler.
 */
import config from "@/fresh.config.ts";
import { SOURCE_ARCHIVE } from "@/lib/ops/source.ts";
import { lastChanged } from "./build/files.ts";
import { buildSource, SOURCE_INPUTS } from "./build/source.ts";
import { buildWasm } from "./build_wasm.ts";

const { routes, islands, static: files, texts, output } = config.folders;
const SOURCES = [
  routes,
  islands,
  files,
  ...texts,
  "lib",
  "wasm",
  "scripts",
  "fresh.config.ts",
  "package.json",
];

await buildWasm();

const builtAt = lastChanged(`${output}/manifest.ts`);
if (SOURCES.some((path) => lastChanged(path) > builtAt)) {
  const { buildApp } = await import("./build/app.ts");
  await buildApp();
}

const archive = `${output}/${SOURCE_ARCHIVE}`;
const archivedAt = lastChanged(archive);
if (SOURCE_INPUTS.some((path) => lastChanged(path) > archivedAt)) {
  await buildSource(archive);
}

if (Deno.args.includes("--node")) {
  const bundledAt = lastChanged(`${output}/node/package.json`);
  if (
    [`${output}/manifest.ts`, archive].some((path) =>
      lastChanged(path) > bundledAt
    )
  ) {
    const { bundleServer } = await import("./build/server.ts");
    await bundleServer(`${output}/node`);
  }
}
