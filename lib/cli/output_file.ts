import { mkdir, open, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import process from "node:process";
import { openFile, readBytes } from "@/lib/server/upkeep/file_range.ts";
import { CommandError } from "./command.ts";

/**
 * Writes a file that only this user can read. It gets its name once it is whole
 * and on disk, and replaces only a file of its own kind, known by `signature`.
 */
export async function writeOutput(
  path: string,
  signature: string,
  chunks: AsyncIterable<Uint8Array>,
): Promise<void> {
  if (!await mayReplace(path, signature)) {
    throw new CommandError(`${path} exists and is another kind of file.`);
  }
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const partial = `${path}.${process.pid}.partial`;
  const file = await open(partial, "w", 0o600);
  try {
    await writeFile(file, chunks).then(() => file.sync()).finally(() =>
      file.close()
    );
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}

async function mayReplace(path: string, signature: string): Promise<boolean> {
  try {
    if (!(await stat(path)).isFile()) return false;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return true;
    throw error;
  }
  await using file = await openFile(path);
  const start = await readBytes(file, 0, signature.length);
  return start.length === 0 || new TextDecoder().decode(start) === signature;
}
