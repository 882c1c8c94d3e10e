import { closeSync, openSync, readSync } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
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
          arrayBuffer: () =>
            Promise.resolve(readSlice(path, start, Math.min(end, size))),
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

/** Reads synchronously, which is faster for the many small slices of a ZIP. */
function readSlice(path: string, start: number, end: number): ArrayBuffer {
  const bytes = new Uint8Array(Math.max(0, end - start));
  const file = openSync(path, "r");
  try {
    if (readSync(file, bytes, { position: start }) < bytes.length) {
      throw new Error("The file has become shorter.");
    }
    return bytes.buffer;
  } finally {
    closeSync(file);
  }
}
