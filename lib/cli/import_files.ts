import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { openFile, readBytes } from "@/lib/server/upkeep/file_range.ts";
import type { ImportFile } from "@/lib/transfer/import.ts";

/** The file at `path`, or all in the folder there. None is read until it is needed. */
export async function* filesAt(path: string): AsyncGenerator<ImportFile> {
  const info = await stat(path);
  if (!info.isDirectory()) {
    const { size, mtime } = info;
    yield {
      name: path,
      modifiedAt: mtime.getTime(),
      blob: {
        size,
        slice: (start, end) => ({
          arrayBuffer: () => readSlice(path, start, Math.min(end, size)),
        }),
      },
    };
    return;
  }
  // Links are not followed, so a folder that holds itself cannot loop.
  const names = (await readdir(path, { withFileTypes: true }))
    .filter((entry) => !entry.isSymbolicLink() && !entry.name.startsWith("."))
    .map(({ name }) => name);
  for (const name of names.sort()) yield* filesAt(join(path, name));
}

async function readSlice(
  path: string,
  start: number,
  end: number,
): Promise<ArrayBuffer> {
  await using file = await openFile(path);
  return (await readBytes(file, start, end)).slice().buffer;
}
