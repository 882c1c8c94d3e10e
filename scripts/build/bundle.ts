/** Bundles what the browser runs: islands, styles, fonts and three scripts. */
import { basename, relative, resolve } from "node:path";
import * as esbuild from "esbuild";
import config from "@/fresh.config.ts";
import { OLDEST_BROWSERS } from "@/lib/device/boot/browsers.ts";
import { type Assets, HASHED_PATH } from "@/lib/host/manifest.ts";
import { WORKER_URL } from "@/lib/meaning/model.ts";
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
  const groups = Object.entries(config.bundles);
  const groupOf = (island: string): number =>
    groups.findIndex(([, members]) => members.includes(island));
  const others = islands.filter((name) => groupOf(name) === -1);
  const [client, apart, styles, head, worker] = await Promise.all([
    bundleIslands(writeClientEntry("client", others, { isLazy: true })),
    Promise.all(
      groups.map(([entry, members]) =>
        bundleIslands(writeClientEntry(entry, members, { isLazy: false }))
      ),
    ),
    esbuild.build({
      ...COMMON,
      entryPoints: [writeStylesEntry()],
      loader: { ".woff2": "file" },
      plugins: [optionalFont],
    }),
    // The head script tells old browsers that they are too old, so it must run
    // in them.
    esbuild.build({
      ...COMMON,
      entryPoints: [config.headScript],
      target: "es2015",
    }),
    esbuild.build({
      ...COMMON,
      entryPoints: ["lib/device/meaning/worker.ts"],
      format: "esm",
    }),
  ]);
  const contents = new Map(
    [client, ...apart, styles, head].flatMap((result) => result.outputFiles)
      .map((file) => [urlOf(file.path), file.contents]),
  );
  contents.set(WORKER_URL, worker.outputFiles[0].contents);
  const named = (prefix: string): string =>
    [...contents.keys()].find((url) => basename(url).startsWith(prefix))!;
  const modulesOf = (name: string): string[] =>
    groupOf(name) >= 0
      ? staticGraph(
        apart[groupOf(name)].metafile,
        `${folders.output}/${groups[groupOf(name)][0]}.ts`,
      )
      : [
        staticGraph(client.metafile, `${folders.output}/client.ts`)[0],
        ...staticGraph(client.metafile, `${folders.islands}/${name}.tsx`),
      ];

  return {
    contents,
    inputs: [client, ...apart, styles, head, worker]
      .flatMap(({ metafile }) => Object.keys(metafile.inputs)),
    stylesheet: named("styles-"),
    font: named(config.preloadedFont),
    headScript: urlOf(head.outputFiles[0].path),
    modules: Object.fromEntries(islands.map((name) => [name, modulesOf(name)])),
  };
}

function bundleIslands(
  entry: string,
): Promise<esbuild.BuildResult<typeof COMMON>> {
  return esbuild.build({
    ...COMMON,
    entryPoints: [entry],
    format: "esm",
    splitting: true,
    plugins: [wasmModules],
  });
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

/** A script that hydrates these islands. A lazy one fetches only the page's own. */
function writeClientEntry(
  entry: string,
  islands: string[],
  { isLazy }: { isLazy: boolean },
): string {
  const path = `${folders.output}/${entry}.ts`;
  const source = (name: string) => `"@/${folders.islands}/${name}.tsx"`;
  const imports = isLazy
    ? []
    : islands.map((name) => `import * as ${name} from ${source(name)};\n`);
  const loaders = islands.map((name) =>
    `  ${name}: async () => ${isLazy ? `import(${source(name)})` : name},\n`
  );
  writeFile(
    path,
    `import { hydrateIslands } from "@/lib/host/client.ts";\n${
      imports.join("")
    }` +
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
