/** Packs the source for `/ops`. What is not named here can never be served. */
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import type { SourceArchive } from "@/lib/ops/source.ts";
import { listFiles, writeFile } from "./files.ts";
import { readHistory } from "./git.ts";

const FOLDERS = [
  "bin",
  "docs",
  "islands",
  "lib",
  "routes",
  "scripts",
  "static",
  "templates",
  "tests",
  "wasm",
];
const ROOT_FILES = [
  "CHANGELOG.md",
  "CONTRIBUTING.md",
  "LICENSE",
  "README.md",
  "deno.json",
  "fresh.config.ts",
  "main.ts",
  "package.json",
];
/** Code and prose only: keys and data come as .env, .json, .pem, .db and so on. */
const SOURCE_FILE = /(?<!\.gen)\.(tsx?|mjs|css|md|py)$/;

/** A change to any of these makes the archive stale. */
export const SOURCE_INPUTS = [...FOLDERS, ...ROOT_FILES, ".git/logs/HEAD"];

function sourcePaths(root: string): string[] {
  const inFolders = FOLDERS.flatMap((folder) =>
    listFiles(`${root}/${folder}`).map((file) => `${folder}/${file}`)
  ).filter((path) => SOURCE_FILE.test(path));
  const realRoot = realpathSync(root);
  // Leave out symbolic links, which could lead to any file on the machine.
  const isPlain = (path: string): boolean =>
    existsSync(join(root, path)) &&
    realpathSync(join(root, path)) === join(realRoot, path);
  return [...ROOT_FILES, ...inFolders].filter(isPlain);
}

export async function collectSource(root: string): Promise<SourceArchive> {
  const history = await readHistory(root);
  const paths = sourcePaths(root)
    .filter((path) => history?.unignored.has(path) ?? true);
  const texts = paths.map((path) => Deno.readTextFileSync(join(root, path)));
  const files = paths.map((path, i) => ({
    path,
    bytes: new Blob([texts[i]]).size,
    lines: texts[i].trimEnd().split("\n").length,
    commit: history?.lastCommits.get(path) ?? null,
  }));
  const { version } = JSON.parse(Deno.readTextFileSync(`${root}/package.json`));
  const git = history?.state ?? null;
  return { manifest: { version, built_at: Date.now(), git, files }, texts };
}

export async function buildSource(archivePath: string): Promise<void> {
  const json = new Blob([JSON.stringify(await collectSource("."))]);
  const gzipped = json.stream().pipeThrough(new CompressionStream("gzip"));
  writeFile(archivePath, await new Response(gzipped).bytes());
}
