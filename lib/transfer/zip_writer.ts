/** Writes a ZIP with fflate, no faster than its reader asks for it. */
import { Zip, ZipDeflate, ZipPassThrough } from "fflate";
import { compressBytes } from "@/lib/codec/bytes.ts";
import { concat } from "@/lib/codec/concat.ts";

type Bytes = Uint8Array<ArrayBuffer>;

export interface ZipInput {
  name: string;
  modifiedAt: number;
  /** A small file's whole text or bytes, or a large one's text in pieces. */
  text: string | Bytes | AsyncIterable<string>;
}

/** A ZIP's clock runs from 1980, and fflate's ends in 2099. */
const EARLIEST = Date.UTC(1980, 0, 3);
const LATEST = Date.UTC(2099, 11, 29);
/** A file is three small parts, and each chunk costs the reader time. */
const PARTS_PER_CHUNK = 60;
/** `ZipDeflate` makes garbage at each push, so it gets this much text at once. */
const PUSHED_AT_ONCE = 64 * 1024;

/** Our codec deflates it, since `ZipDeflate` keeps 200 KB of tables for each file. */
class SmallFile extends ZipPassThrough {
  override compression = 8;

  protected override process(): void {}

  async write(whole: Bytes): Promise<void> {
    this.push(whole, true); // This takes only its size and checksum.
    const options = { format: "deflate-raw", level: 6 } as const;
    this.ondata(null, await compressBytes(whole, options), true);
  }
}

export function writeZip(
  files: AsyncIterable<ZipInput>,
): ReadableStream<Uint8Array> {
  const chunks = zipChunks(files);
  // This is `ReadableStream.from`, which Chromium and Safari lack.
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

async function* zipChunks(
  files: AsyncIterable<ZipInput>,
): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  const ready: Bytes[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    if (chunk.length > 0) ready.push(chunk as Bytes);
  });
  for await (const { name, modifiedAt, text } of files) {
    const isWhole = typeof text === "string" || text instanceof Uint8Array;
    const file = isWhole ? new SmallFile(name) : new ZipDeflate(name);
    file.mtime = Math.min(Math.max(modifiedAt, EARLIEST), LATEST);
    zip.add(file);
    if (isWhole) {
      const bytes = typeof text === "string" ? encoder.encode(text) : text;
      await (file as SmallFile).write(bytes);
    } else {
      let waiting = "";
      for await (const piece of text) {
        waiting += piece;
        if (waiting.length < PUSHED_AT_ONCE) continue;
        file.push(encoder.encode(waiting));
        waiting = "";
        yield concat(ready.splice(0));
      }
      file.push(encoder.encode(waiting), true);
    }
    if (ready.length >= PARTS_PER_CHUNK) yield concat(ready.splice(0));
  }
  zip.end();
  yield* ready;
}
