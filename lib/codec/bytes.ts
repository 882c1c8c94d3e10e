/**
 * Compression for callers that can wait, and may not need the wasm at all.
 *
 * The wasm beats the native streams at every size, so they run only to spare
 * loading it, or where it cannot load. This file must import it dynamically.
 */
import { type Data, readUint32, toBytes, toCompressedBytes } from "./binary.ts";
import { concat } from "./concat.ts";
import { checkedOutputLimit, CodecError, corrupt, tooLarge } from "./errors.ts";
import {
  type CompressBytesOptions,
  type DecompressBytesOptions,
  type Format,
  wrapperOf,
} from "./formats.ts";

type Wasm = typeof import("./wasm_bytes.ts");

/** From this many bytes of input, the wasm saves more time than it takes to load. */
const WORTH_LOADING = 1 << 20;

/** A native stream inflates a whole write at once, by up to 1,032 times. */
const LIMITED_WRITE_SIZE = 4096;

const ADLER_MODULUS = 65521;

let loaded: Wasm | undefined;

/** Undefined where a page is offline, or its policy forbids wasm. */
async function loadWasm(): Promise<Wasm | undefined> {
  return loaded ??= await import("./wasm_bytes.ts").then((wasm) => {
    wasm.assertRuns();
    return wasm;
  }).catch(() => undefined);
}

async function runNative(
  stream: CompressionStream | DecompressionStream,
  bytes: Uint8Array,
  limit = Infinity,
): Promise<Uint8Array<ArrayBuffer>> {
  const writeSize = limit === Infinity ? bytes.length : LIMITED_WRITE_SIZE;
  let offset = 0;
  const source = new ReadableStream({
    pull(controller) {
      if (offset === bytes.length) return controller.close();
      const piece = bytes.subarray(offset, offset + writeSize);
      offset += piece.length;
      controller.enqueue(piece);
    },
  });
  const reader = source.pipeThrough<Uint8Array>(stream).getReader();
  const chunks = [];
  for (let length = 0;;) {
    const { done, value } = await reader.read();
    if (done) return concat(chunks);
    length += value.length;
    if (length > limit) {
      // Cancelling rejects if later input is corrupt, but the limit is the error to report.
      await reader.cancel().catch(() => {});
      throw tooLarge(limit);
    }
    chunks.push(value);
  }
}

/** Compresses `data` by the quickest means at hand. Only the wasm heeds `level`. */
export async function compressBytes(
  data: Data,
  { format = "gzip", level }: CompressBytesOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  wrapperOf(format);
  const bytes = toBytes(data);
  const needsWasm = level !== undefined || bytes.length >= WORTH_LOADING ||
    !globalThis.CompressionStream;
  const wasm = needsWasm ? await loadWasm() : loaded;
  return await (wasm?.compressBytes(bytes, { format, level }) ??
    runNative(new CompressionStream(format), bytes));
}

function adler32(bytes: Uint8Array): number {
  let sum = 1, sumOfSums = 0;
  for (let i = 0; i < bytes.length; i++) {
    sum = (sum + bytes[i]) % ADLER_MODULUS;
    sumOfSums = (sumOfSums + sum) % ADLER_MODULUS;
  }
  return (sumOfSums << 16 | sum) >>> 0;
}

/**
 * Whether `bytes` end as one whole stream of `output` would. Deno's stream passes
 * off cut input as whole, and engines differ on what may follow a stream.
 */
function endsWell(
  format: Format,
  bytes: Uint8Array,
  output: Uint8Array,
): boolean {
  if (bytes.length <= 4 || format === "deflate-raw") return false;
  const end = Uint8Array.from(bytes.subarray(-4));
  return format === "gzip"
    ? readUint32(end, 0) === output.length
    : readUint32(end.reverse(), 0) === adler32(output);
}

/** Undefined if the native stream is missing, or refuses the bytes. */
async function decompressNatively(
  format: Format,
  bytes: Uint8Array,
  limit: number,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  try {
    return await runNative(new DecompressionStream(format), bytes, limit);
  } catch (error) {
    if (error instanceof CodecError) throw error;
  }
}

/** Decompresses `data`. Rejects with a `CodecError` unless it is whole and sound. */
export async function decompressBytes(
  data: Data,
  { format = "gzip", maxOutputLength }: DecompressBytesOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  wrapperOf(format);
  const bytes = toCompressedBytes(data);
  const limit = checkedOutputLimit(maxOutputLength);
  const native = !loaded && await decompressNatively(format, bytes, limit);
  if (native && endsWell(format, bytes, native)) return native;
  const wasm = await loadWasm();
  if (wasm) return wasm.decompressBytes(bytes, { format, maxOutputLength });
  if (native && format === "deflate-raw") return native;
  throw corrupt("invalid compressed data");
}
