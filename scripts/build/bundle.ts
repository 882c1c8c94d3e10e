/** Bundles what the browser runs: islands, styles, fonts and two scripts. */
import { basename, relative, resolve } from "node:path";
import * as esbuild from "esbuild";
import config from "@/fresh.config.ts";
import { OLDEST_BROWSERS } from "@/lib/device/boot/browsers.ts";
import { type Assets, HASHED_PATH } from "@/lib/host/manifest.ts";
import { listFiles, writeFile } from "./files.ts";
import { optionalFont } from "./optional_font.ts";
import { wasmModules } from "./wasm_modules.ts";

interface Bundle extends Omit<Assets, "files"> {
  /** By URL path. */
  contents: Map<string, Uint8Array>;
  /** The source files that went into them. */
  inputs: string[];
}

const { folders } = config;
/** Lists what the browser's files were made of, for the package's licences. */
export const BROWSER_INPUTS = `${folders.output}/inputs.json`;
const OUT = resolve(folders.output, "static");

const COMMON = {
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  charset: "utf8",
  target: Object.entries(OLDEST_BROWSERS).map(([name, version]) =>
    name.toLowerCase() + version
  ),
  jsx: "automatic",
  jsxImportSource: "preact",
  alias: { "@": "." },
  outdir: OUT + HASHED_PATH,
  entryNames: "[name]-[hash]",
} satisfies esbuild.BuildOptions;

export async function bundle(islands: string[]): Promise<Bundle> {
  const [client, styles, head] = await Promise.all([
    esbuild.build({
      ...COMMON,
      entryPoints: [writeClientEntry(islands)],
      format: "esm",
      splitting: true,
      plugins: [wasmModules],
    }),
    esbuild.build({
      ...COMMON,
      entryPoints: [writeStylesEntry()],
      loader: { ".woff2": "file" },
      plugins: [optionalFont],
    }),
    // It tells a browser that is too old so, and must therefore run in one.
    esbuild.build({
      ...COMMON,
      entryPoints: [config.headScript],
      target: "es2015",
    }),
  ]);
  const contents = new Map(
    [client, styles, head].flatMap((result) => result.outputFiles)
      .map((file) => [urlOf(file.path), file.contents]),
  );
  const named = (prefix: string): string =>
    [...contents.keys()].find((url) => basename(url).startsWith(prefix))!;
  const graphOf = (entry: string): string[] =>
    staticGraph(client.metafile, entry);

  return {
    contents,
    inputs: [client, styles, head]
      .flatMap(({ metafile }) => Object.keys(metafile.inputs)),
    stylesheet: named("styles-"),
    font: named(config.preloadedFont),
    headScript: urlOf(head.outputFiles[0].path),
    client: graphOf(`${folders.output}/client.ts`)[0],
    preloads: Object.fromEntries(
      islands.map((name) => [name, graphOf(`${folders.islands}/${name}.tsx`)]),
    ),
  };
}

/** The worker is told the app's files, so it changes whenever one does. */
export async function bundleServiceWorker(
  build: { version: string; files: string[] },
): Promise<Uint8Array> {
  const { outputFiles } = await esbuild.build({
    ...COMMON,
    entryPoints: [config.serviceWorker],
    define: { BUILD: JSON.stringify(build) },
  });
  return outputFiles[0].contents;
}

function writeClientEntry(islands: string[]): string {
  const path = `${folders.output}/client.ts`;
  const loaders = islands.map((name) =>
    `  ${name}: () => import("@/${folders.islands}/${name}.tsx"),\n`
  );
  writeFile(
    path,
    `import { hydrateIslands } from "@/lib/host/client.ts";\n` +
      `hydrateIslands({\n${loaders.join("")}});\n`,
  );
  return path;
}

/** Files that start with `_` come first, so that pages can override them. */
function writeStylesEntry(): string {
  const path = `${folders.output}/styles.css`;
  const imports = listFiles(folders.styles)
    .map((file) => `@import "../${folders.styles}/${file}";\n`);
  writeFile(path, imports.join(""));
  return path;
}

/** An entry's own chunk, then every chunk that it imports statically. */
function staticGraph({ outputs }: esbuild.Metafile, entry: string): string[] {
  const paths = new Set(
    Object.keys(outputs).filter((path) => outputs[path].entryPoint === entry),
  );
  for (const path of paths) {
    for (const { kind, path: imported } of outputs[path].imports) {
      if (kind === "import-statement") paths.add(imported);
    }
  }
  return [...paths].map(urlOf);
}

function urlOf(path: string): string {
  return "/" + relative(OUT, path).replaceAll("\\", "/");
}
