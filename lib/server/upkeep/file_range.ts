import { concat } from "@/lib/codec/concat.ts";

const READ_BYTES = 256 * 1024;

/** The bytes from `start` up to `end` or the end of the file, in pieces. */
export async function* readRange(
  file: Deno.FsFile,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  await file.seek(start, Deno.SeekMode.Start);
  for (let left = end - start; left > 0;) {
    const buffer = new Uint8Array(Math.min(left, READ_BYTES));
    const length = await file.read(buffer);
    if (length === null) return;
    left -= length;
    yield buffer.subarray(0, length);
  }
}

export async function readBytes(
  file: Deno.FsFile,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  return concat(await Array.fromAsync(readRange(file, start, end)));
}
