/**
 * Compression for callers that can wait, and may not need the wasm at all.
 *
 * Once loaded, the wasm beats the native streams at every size in Deno and in
 * Chromium. So they run only while it is not loaded, to spare loading it. This
 * file must import the wasm dynamically or not at all.
 */
import { type Data, readUint32, toBytes, toCompressedBytes } from "./binary.ts";
import { concat } from "./concat.ts";
import { CodecError, tooLarge } from "./errors.ts";
import type * as OneShot from "./one_shot.ts";
import {
  checkedOutputLimit,
  deflateSettings,
  type Wrapper,
} from "./options.ts";

/** The formats of `CompressionStream`; `deflate` has a zlib wrapper. */
export type Format = "gzip" | "deflate" | "deflate-raw";

export interface CompressBytesOptions {
  /** `gzip` unless given. */
  format?: Format;
  /** As for `deflate`. The native stream has no levels, so this loads the wasm. */
  level?: number;
}

export interface DecompressBytesOptions {
  /** `gzip` unless given. */
  format?: Format;
  /** Fail, with the code `too_large`, rather than produce more bytes than this. */
  maxOutputLength?: number;
}

const WRAPPERS: Record<Format, Wrapper> = {
  "gzip": "gzip",
  "deflate": "zlib",
  "deflate-raw": "raw",
};

/** From this many bytes of input, the wasm saves more time than it takes to load. */
const WORTH_LOADING = 1 << 20;

/** A native stream inflates a whole write at once, by up to 1,032 times. */
const LIMITED_WRITE_SIZE = 4096;

let loaded: typeof OneShot | undefined;

/** Tells this file that the wasm is there already. */
export function preferLoadedWasm(codec: typeof OneShot): void {
  loaded = codec;
}

async function loadWasm(): Promise<typeof OneShot> {
  return loaded ??= await import("./one_shot.ts");
}

function wrapperOf(format: Format): Wrapper {
  if (Object.hasOwn(WRAPPERS, format)) return WRAPPERS[format];
  throw new CodecError(
    "bad_option",
    `format must be "gzip", "deflate" or "deflate-raw", not ${format}`,
  );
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
      // The stream may have failed further on; the limit came first.
      await reader.cancel().catch(() => {});
      throw tooLarge(limit);
    }
    chunks.push(value);
  }
}

/** Compresses `data` by the quickest means at hand. */
export async function compressBytes(
  data: Data,
  { format = "gzip", level }: CompressBytesOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const wrapper = wrapperOf(format);
  const bytes = toBytes(data);
  deflateSettings({ level }); // Refuses a bad level, whichever path runs.
  const byWasm = async () =>
    (await loadWasm()).compress(bytes, { level }, wrapper);
  const natively = async () =>
    await runNative(new CompressionStream(format), bytes);
  // Either may be missing: an old engine lacks the stream, and a CSP can forbid wasm.
  const prefersWasm = loaded || level !== undefined ||
    bytes.length >= WORTH_LOADING;
  return await (prefersWasm
    ? byWasm().catch(natively)
    : natively().catch(byWasm));
}

/**
 * The native stream's result, if it can be trusted. Deno's passes off cut input
 * as whole in the other formats, and every engine's refuses some sound gzip.
 */
async function gunzipNatively(
  bytes: Uint8Array,
  limit: number,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  try {
    const output = await runNative(
      new DecompressionStream("gzip"),
      bytes,
      limit,
    );
    // A lone member ends with its length. Engines differ on all else.
    const isLoneMember = bytes.length > 4 &&
      readUint32(bytes, bytes.length - 4) === output.length;
    return isLoneMember ? output : undefined;
  } catch (error) {
    if (error instanceof CodecError) throw error;
  }
}

/** Decompresses `data`. Rejects with a `CodecError` unless it is whole and sound. */
export async function decompressBytes(
  data: Data,
  { format = "gzip", maxOutputLength }: DecompressBytesOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const wrapper = wrapperOf(format);
  const bytes = toCompressedBytes(data);
  const limit = checkedOutputLimit(maxOutputLength);
  const native = !loaded && format === "gzip" &&
    await gunzipNatively(bytes, limit);
  return native ||
    (await loadWasm()).decompress(
      bytes,
      { maxOutputLength },
      wrapper,
    ) as Uint8Array<ArrayBuffer>;
}
