/** Writes a ZIP no faster than its reader asks for it. */
import { deflateSync, strToU8, Zip, ZipDeflate, ZipPassThrough } from "fflate";
import { concat } from "@/lib/codec/concat.ts";

export interface ZipInput {
  name: string;
  modifiedAt: number;
  /** A small file's whole text, or a large one's in pieces. */
  text: string | AsyncIterable<string>;
}

/** A ZIP's clock runs from 1980, and fflate's ends in 2099. */
const EARLIEST = Date.UTC(1980, 0, 3);
const LATEST = Date.UTC(2099, 11, 29);
/** A file is three small parts, and a reader pays dearly for every chunk. */
const PARTS_PER_CHUNK = 60;

/** A `ZipDeflate` would keep 200 KB of tables for each file, until the end. */
class SmallFile extends ZipPassThrough {
  override compression = 8;

  protected override process(whole: Uint8Array): void {
    this.ondata(null, deflateSync(whole), true);
  }
}

/** If `files` throws, the stream fails, and never gets the directory that ends a ZIP. */
export function writeZip(
  files: AsyncIterable<ZipInput>,
): ReadableStream<Uint8Array> {
  const chunks = zipChunks(files);
  // `ReadableStream.from`, which Chromium and Safari lack.
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void await chunks.return(undefined),
  });
}

async function* zipChunks(
  files: AsyncIterable<ZipInput>,
): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array<ArrayBuffer>[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for await (const { name, modifiedAt, text } of files) {
    const isSmall = typeof text === "string";
    const file = isSmall ? new SmallFile(name) : new ZipDeflate(name);
    file.mtime = Math.min(Math.max(modifiedAt, EARLIEST), LATEST);
    zip.add(file);
    for await (const piece of isSmall ? [] : text) {
      file.push(strToU8(piece));
      if (ready.length > 0) yield concat(ready.splice(0));
    }
    file.push(strToU8(isSmall ? text : ""), true);
    if (ready.length >= PARTS_PER_CHUNK) yield concat(ready.splice(0));
  }
  zip.end();
  yield* ready;
}
