/** Writes a ZIP with fflate, no faster than its reader asks for it. */
import { deflateSync, Zip, ZipDeflate, ZipPassThrough } from "fflate";

export interface ZipInput {
  name: string;
  modifiedAt: number;
  /** A small file's whole text, or a large one's in pieces. */
  text: string | AsyncIterable<string>;
}

/** A ZIP's clock runs from 1980, and fflate's ends in 2099. */
const EARLIEST = Date.UTC(1980, 0, 3);
const LATEST = Date.UTC(2099, 11, 29);

const encoder = new TextEncoder();

/**
 * `Zip` remembers every file until the end, and a `ZipDeflate` holds some
 * 200 KB of tables. This kind of file holds nothing once it is written.
 */
class SmallFile extends ZipPassThrough {
  override compression = 8;

  protected override process(chunk: Uint8Array, final: boolean): void {
    this.ondata(null, deflateSync(chunk), final);
  }
}

export function writeZip(
  files: AsyncIterable<ZipInput>,
): ReadableStream<Uint8Array> {
  const chunks = zipChunks(files);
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
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    if (chunk.length > 0) ready.push(chunk);
  });

  for await (const { name, modifiedAt, text } of files) {
    const isSmall = typeof text === "string";
    const file = isSmall ? new SmallFile(name) : new ZipDeflate(name);
    file.mtime = Math.min(Math.max(modifiedAt, EARLIEST), LATEST);
    zip.add(file);
    for await (const piece of isSmall ? [] : text) {
      file.push(encoder.encode(piece));
      yield* ready.splice(0);
    }
    file.push(encoder.encode(isSmall ? text : ""), true);
    yield* ready.splice(0);
  }
  zip.end();
  yield* ready;
}
