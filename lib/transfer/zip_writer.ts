/**
 * Writes a ZIP with fflate, no faster than its reader asks for it. The
 * deflating is not fflate's, which leaves 200 KB of tables behind for each file.
 *
 * @module
 */
import { Zip, ZipPassThrough } from "fflate";
import { compressBytes } from "@/lib/codec/bytes.ts";
import { concat } from "@/lib/codec/concat.ts";

export interface ZipInput {
  name: string;
  modifiedAt: number;
  /** A small file's whole text or bytes, or a large one's text in pieces. */
  text: string | Uint8Array<ArrayBuffer> | AsyncIterable<string>;
}

type Bytes = Uint8Array<ArrayBuffer>;

/** A ZIP's clock runs from 1980, and fflate's ends in 2099. */
const EARLIEST = Date.UTC(1980, 0, 3);
const LATEST = Date.UTC(2099, 11, 29);
const DEFLATE = { format: "deflate-raw", level: 6 } as const;
/** A file is three small parts, and a reader pays dearly for every chunk. */
const PARTS_PER_CHUNK = 60;

const encoder = new TextEncoder();

/** `push` only measures the text. What it deflates to goes to `ondata`. */
class DeflatedFile extends ZipPassThrough {
  override compression = 8;

  protected override process(): void {}

  encode(text: string | Bytes): Bytes {
    const bytes = typeof text === "string" ? encoder.encode(text) : text;
    this.push(bytes);
    return bytes;
  }

  /** Call it after the last `encode`, with the last of the deflated bytes. */
  finish(deflated = new Uint8Array()): void {
    this.push(new Uint8Array(), true);
    this.ondata(null, deflated, true);
  }
}

export function writeZip(
  files: AsyncIterable<ZipInput>,
): ReadableStream<Uint8Array> {
  return streamOf(zipChunks(files));
}

async function* zipChunks(
  files: AsyncIterable<ZipInput>,
): AsyncGenerator<Uint8Array> {
  const ready: Bytes[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    if (chunk.length > 0) ready.push(chunk as Bytes);
  });
  for await (const { name, modifiedAt, text } of files) {
    const file = new DeflatedFile(name);
    file.mtime = Math.min(Math.max(modifiedAt, EARLIEST), LATEST);
    zip.add(file);
    if (typeof text === "string" || text instanceof Uint8Array) {
      file.finish(await compressBytes(file.encode(text), DEFLATE));
    } else {
      for await (const chunk of deflatePieces(file, text)) {
        file.ondata(null, chunk, false);
        yield concat(ready.splice(0));
      }
      file.finish();
    }
    if (ready.length >= PARTS_PER_CHUNK) yield concat(ready.splice(0));
  }
  zip.end();
  yield* ready;
}

async function* deflatePieces(
  file: DeflatedFile,
  pieces: AsyncIterable<string>,
): AsyncGenerator<Bytes> {
  async function* encoded(): AsyncGenerator<BufferSource> {
    for await (const piece of pieces) yield file.encode(piece);
  }
  const source = encoded();
  const reader = streamOf(source)
    .pipeThrough(new CompressionStream(DEFLATE.format)).getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await source.return(undefined);
  }
}

/** `ReadableStream.from`, which Chromium and Safari lack. */
function streamOf<Chunk>(chunks: AsyncGenerator<Chunk>): ReadableStream<Chunk> {
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    async cancel(): Promise<void> {
      await chunks.return(undefined);
    },
  });
}
