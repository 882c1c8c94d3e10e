/** The source as the build packed it. No path from a request ever meets the disk. */
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import app from "@/_fresh/manifest.ts";
import {
  SOURCE_ARCHIVE,
  type SourceArchive,
  type SourceFile,
  type SourceManifest,
} from "@/lib/ops/source.ts";
import { notFound } from "../errors.ts";

let archive: SourceArchive | undefined;

/** Most servers are never asked, so it is read on first use. */
async function openArchive(): Promise<SourceArchive> {
  if (archive) return archive;
  const file = await readFile(new URL(`../${SOURCE_ARCHIVE}`, app.staticRoot));
  return archive = JSON.parse(String(await promisify(gunzip)(file)));
}

export async function sourceManifest(): Promise<SourceManifest> {
  return (await openArchive()).manifest;
}

export async function sourceFile(
  path: string | null,
): Promise<SourceFile & { text: string }> {
  const { manifest, texts } = await openArchive();
  const index = manifest.files.findIndex((file) => file.path === path);
  if (index < 0) throw notFound();
  return { ...manifest.files[index], text: texts[index] };
}
