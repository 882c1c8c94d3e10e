import { type Data, toBytes } from "../binary.ts";
import { concat } from "../concat.ts";
import { Z_BLOCK, Z_FINISH, Z_NO_FLUSH } from "../constants.ts";
import { Encoder } from "./encoder.ts";
import {
  DEFLATE_DEFAULTS,
  type DeflateOptions,
  deflateSettings,
} from "../options.ts";
import { Chunker } from "../output.ts";
import { recordPush, Stream, withDefaults } from "../stream.ts";

/** Compresses data that arrives in pieces, in bounded memory. */
export class Deflate extends Stream<Uint8Array<ArrayBuffer>> {
  readonly options: DeflateOptions & typeof DEFLATE_DEFAULTS;
  private readonly chunker: Chunker;
  private readonly encoder: Encoder;
  /** The first half of a surrogate pair that ended the last push. */
  private halfPair = "";

  constructor(options?: DeflateOptions) {
    super(false);
    this.options = withDefaults(DEFLATE_DEFAULTS, options);
    this.chunker = new Chunker(this.options.chunkSize, (chunk) => {
      this.strm.total_out += chunk.length;
      this.emit(chunk);
    });
    this.encoder = new Encoder(
      deflateSettings(this.options),
      this.chunker.write,
    );
    this.encoder.header = this.options.header;
    this.strm.state = this.encoder;
  }

  /**
   * Adds `data`. `flush` is true for the last piece, or a mode such as `Z_SYNC_FLUSH`.
   * Returns false if the stream failed or had ended.
   */
  push(data: Data, flush: boolean | number = false): boolean {
    if (this.ended) return false;
    const bytes = this.encode(data, flush === true || flush === Z_FINISH);
    return this.runPush(flush, Z_BLOCK, (mode) => {
      this.encoder.write(bytes, mode);
      recordPush(this.strm, bytes, 0, this.encoder.checksum);
      if (mode !== Z_NO_FLUSH) this.chunker.flush();
      return mode === Z_FINISH;
    });
  }

  protected emit(chunk: Uint8Array<ArrayBuffer>): void {
    this.onData(chunk);
  }

  private encode(data: Data, isLast: boolean): Uint8Array {
    const held = this.halfPair;
    if (typeof data !== "string") {
      const bytes = toBytes(data);
      this.halfPair = "";
      return held ? concat([toBytes(held), bytes]) : bytes;
    }
    const text = held + data;
    const endsInHalfPair = !isLast && /[\ud800-\udbff]/.test(text.slice(-1));
    this.halfPair = endsInHalfPair ? text.slice(-1) : "";
    return toBytes(endsInHalfPair ? text.slice(0, -1) : text);
  }
}
