/** Builds the output folder: the browser's files, the texts and the manifest. */
import { rmSync } from "node:fs";
import { gzipSync } from "node:zlib";
import config from "@/fresh.config.ts";
import type { Assets } from "@/lib/host/manifest.ts";
import { runtimeUrl } from "@/lib/meaning/model.ts";
import project from "@/package.json" with { type: "json" };
import { BROWSER_INPUTS, bundle, bundleServiceWorker } from "./bundle.ts";
import { listFiles, writeFile } from "./files.ts";
import { hashOf, publish } from "./publish.ts";
import { bundleReflectionWorker } from "./server.ts";

const { folders } = config;
/** It is 15 MB, so only a gzipped copy is published, which the worker unpacks. */
const MODEL_RUNTIME =
  "node_modules/onnxruntime-web/dist/ort-wasm-simd-threaded.wasm";

export async function buildApp(): Promise<void> {
  const islands = listFiles(folders.islands)
    .map((file) => file.replace(/\.tsx$/, ""));
  const assets = await buildAssets(islands);
  writeTexts();
  await bundleReflectionWorker();
  // The manifest is written last, so its age tells whether a build finished.
  writeManifest(listFiles(folders.routes), islands, assets);
}

async function buildAssets(islands: string[]): Promise<Assets> {
  const { contents, inputs, ...entries } = await bundle(islands);
  writeFile(BROWSER_INPUTS, JSON.stringify(inputs));
  for (const file of listFiles(folders.static)) {
    const path = `${folders.static}/${file}`;
    const isPublic = ![folders.styles, ...folders.texts]
      .some((folder) => path.startsWith(`${folder}/`));
    if (isPublic) contents.set(`/${file}`, Deno.readFileSync(path));
  }
  const root = `${folders.output}/static`;
  rmSync(root, { recursive: true, force: true });
  const files = Object.fromEntries(
    [...contents].map(([url, content]) => [url, publish(root + url, content)]),
  );
  const worker = await bundleServiceWorker({
    version: hashOf(JSON.stringify(files)),
    files: Object.keys(files),
  });
  files["/sw.js"] = publish(`${root}/sw.js`, worker);
  // These files are added after the service worker is built, so that it does
  // not download them for offline use.
  for (const file of listFiles("docs").filter(isImage)) {
    const url = `/manual/${file}`;
    files[url] = publish(root + url, Deno.readFileSync(`docs/${file}`));
  }
  const runtime = runtimeUrl(project.devDependencies["onnxruntime-web"]);
  files[runtime] = publish(
    root + runtime,
    gzipSync(Deno.readFileSync(MODEL_RUNTIME)),
  );
  return { ...entries, files };
}

function isImage(path: string): boolean {
  return /\.(png|jpe?g|gif|webp|svg)$/.test(path);
}

function writeTexts(): void {
  const texts = folders.texts
    .flatMap((folder) => listFiles(folder).map((file) => `${folder}/${file}`))
    .filter((path) => !isImage(path))
    .map((path) => [path, Deno.readTextFileSync(path)]);
  writeFile(
    `${folders.output}/texts.ts`,
    `export default ${
      JSON.stringify(Object.fromEntries(texts), null, 2)
    } as Record<string, string>;\n`,
  );
}

function writeManifest(
  routes: string[],
  islands: string[],
  assets: Assets,
): void {
  const lines = [
    `import type { Manifest } from "@/lib/host/manifest.ts";`,
    ...routes.map((file, i) =>
      `import * as route${i} from "@/${folders.routes}/${file}";`
    ),
    ...islands.map((name) =>
      `import ${name} from "@/${folders.islands}/${name}.tsx";`
    ),
    "export default {",
    "  routes: {",
    ...routes.map((file, i) => `    "${file}": { ...route${i} },`),
    "  },",
    `  islands: { ${islands.join(", ")} },`,
    `  assets: ${JSON.stringify(assets)},`,
    `  staticRoot: new URL("./static/", import.meta.url),`,
    "} as Manifest;",
  ];
  writeFile(`${folders.output}/manifest.ts`, lines.join("\n") + "\n");
}
