import { join } from "node:path";
import { readBytes } from "@/lib/server/upkeep/file_range.ts";
import type { ImportFile } from "@/lib/transfer/import.ts";

/** The file at `path`, or all in the folder there. None is read until it is needed. */
export async function* filesAt(path: string): AsyncGenerator<ImportFile> {
  const { isDirectory, size, mtime } = await Deno.stat(path);
  if (!isDirectory) {
    yield {
      name: path,
      modifiedAt: mtime?.getTime() ?? Date.now(),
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
  const names = (await Array.fromAsync(Deno.readDir(path)))
    .filter(({ name, isSymlink }) => !isSymlink && !name.startsWith("."))
    .map(({ name }) => name);
  for (const name of names.sort()) yield* filesAt(join(path, name));
}

async function readSlice(
  path: string,
  start: number,
  end: number,
): Promise<ArrayBuffer> {
  using file = await Deno.open(path);
  return (await readBytes(file, start, end)).slice().buffer;
}
