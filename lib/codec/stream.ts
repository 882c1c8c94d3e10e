/** What pako's `Deflate` and `Inflate` have in common. */
import { concat } from "./concat.ts";
import { Z_FINISH, Z_NO_FLUSH, Z_OK, Z_STREAM_ERROR } from "./constants.ts";
import { CodecError, integerIn } from "./errors.ts";
import { consume, STATUSES, ZStream } from "./zstream.ts";

const MAX_CHUNK_SIZE = 0x7fffffff;

export function recordPush(
  strm: ZStream,
  input: Uint8Array,
  unused: number,
  checksum: number,
): void {
  strm.input = input;
  strm.next_in = 0;
  strm.avail_in = input.length;
  consume(strm, input.length - unused, checksum);
}

/** The given options over their defaults; an undefined one counts as not given. */
export function withDefaults<
  Defaults extends { chunkSize: number },
  Options extends object,
>(
  defaults: Defaults,
  options: Options | undefined,
): Defaults & Options {
  const merged = { ...defaults };
  for (const name in options) {
    const value = options[name as keyof Options] ?? undefined;
    if (value !== undefined) (merged as Record<string, unknown>)[name] = value;
  }
  merged.chunkSize = integerIn(
    "chunkSize",
    merged.chunkSize,
    1,
    MAX_CHUNK_SIZE,
  );
  return merged as Defaults & Options;
}

export abstract class Stream<Chunk extends Uint8Array | string> {
  /** A zlib status: `Z_OK` unless the stream failed. */
  err: number = Z_OK;
  msg = "";
  ended = false;
  /** What the default `onData` has gathered so far. */
  chunks: Chunk[] = [];
  readonly strm: ZStream = new ZStream();

  /** Joined only when `result` is read, because a gzip stream can end again after each member. */
  private resultParts: Chunk[] = [];
  private joined: Chunk | undefined;
  private hasStarted = false;
  private isPushing = false;
  private readonly joinsText: boolean;

  protected constructor(isText: boolean) {
    this.joinsText = isText;
  }

  /** All of the output, once the stream has ended well with the default handlers; else empty. */
  get result(): Chunk {
    if (this.joined === undefined) {
      this.joined = this.join(this.resultParts);
      this.resultParts = [this.joined];
    }
    return this.joined;
  }

  set result(result: Chunk) {
    this.joined = result;
  }

  /** Called once, before the first push is worked on. */
  onStart(_strm: ZStream): void {}

  /** Called with each chunk of output. Replace it to stream, rather than gather, the output. */
  onData(chunk: Chunk): void {
    this.chunks.push(chunk);
  }

  /** Called when the stream has ended, well or badly. */
  onEnd(status: number): void {
    if (status !== Z_OK) this.resultParts = [];
    else for (const chunk of this.chunks) this.resultParts.push(chunk);
    this.joined = undefined;
    this.chunks = [];
  }

  protected join(chunks: Chunk[]): Chunk {
    if (chunks.length === 1) return chunks[0];
    return (this.joinsText
      ? chunks.join("")
      : concat(chunks as Uint8Array[])) as Chunk;
  }

  /** Runs one push. `work` gets the flush mode, and says whether the stream is now over. */
  protected runPush(
    flush: boolean | number,
    lastMode: number,
    work: (mode: number) => boolean,
  ): boolean {
    if (this.isPushing) {
      throw new Error("push cannot be called from the same stream's onData");
    }
    this.isPushing = true;
    let isOver = true;
    try {
      if (!this.hasStarted) this.onStart(this.strm);
      this.hasStarted = true;
      const mode = typeof flush === "number"
        ? flush
        : flush === true
        ? Z_FINISH
        : Z_NO_FLUSH;
      isOver = work(integerIn("flush mode", mode, Z_NO_FLUSH, lastMode));
    } catch (error) {
      // If `onData` threw, some output is lost, so that fails the stream as well.
      const isOurs = error instanceof CodecError;
      this.err = isOurs ? STATUSES[error.code] : Z_STREAM_ERROR;
      this.msg = this.strm.msg = isOurs ? error.message : "stream error";
      this.ended = true;
      if (!isOurs) throw error;
    } finally {
      this.isPushing = false;
    }
    this.ended = isOver;
    if (isOver) this.onEnd(this.err);
    return this.err === Z_OK;
  }
}
