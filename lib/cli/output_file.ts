import { CommandError } from "./command.ts";

/**
 * Writes a file that only its owner can read. It gets its name once it is whole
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
  const partial = `${path}.${Deno.pid}.partial`;
  const file = await Deno.open(partial, {
    create: true,
    truncate: true,
    write: true,
    mode: 0o600,
  });
  try {
    using _ = file;
    for await (let chunk of chunks) {
      while (chunk.length > 0) chunk = chunk.subarray(await file.write(chunk));
    }
    await file.sync();
  } catch (error) {
    await Deno.remove(partial);
    throw error;
  }
  await Deno.rename(partial, path);
}

async function mayReplace(path: string, signature: string): Promise<boolean> {
  try {
    if (!(await Deno.stat(path)).isFile) return false;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return true;
    throw error;
  }
  using file = await Deno.open(path);
  const start = new Uint8Array(signature.length);
  const isEmpty = await file.read(start) === null;
  return isEmpty || new TextDecoder().decode(start) === signature;
}
