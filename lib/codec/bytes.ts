import { concat } from "./concat.ts";
import { CodecError, tooLarge } from "./errors.ts";

/** The formats of `CompressionStream`; `deflate` has a zlib wrapper. */
export type Format = "gzip" | "deflate" | "deflate-raw";

async function runNative(
  stream: CompressionStream | DecompressionStream,
  bytes: Uint8Array,
  maxOutputLength = Infinity,
): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for await (
    const chunk of new Blob([bytes as BlobPart]).stream().pipeThrough(stream)
  ) {
    length += chunk.length;
    if (length > maxOutputLength) throw tooLarge(maxOutputLength);
    chunks.push(chunk);
  }
  return concat(chunks);
}

export function compressBytes(
  bytes: Uint8Array,
  { format = "gzip" }: { format?: Format } = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return runNative(new CompressionStream(format), bytes);
}

export async function decompressBytes(
  bytes: Uint8Array,
  { format = "gzip", maxOutputLength }: {
    format?: Format;
    maxOutputLength?: number;
  } = {},
): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return await runNative(
      new DecompressionStream(format),
      bytes,
      maxOutputLength,
    );
  } catch (error) {
    if (error instanceof CodecError) throw error;
    throw new CodecError("corrupt", (error as Error).message);
  }
}
