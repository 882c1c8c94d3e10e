import { Z_BLOCK, Z_FINISH, Z_HUFFMAN_ONLY, Z_NO_FLUSH } from "../constants.ts";
import type { SavedState } from "../engine.ts";
import { type GzipHeader, writeGzipHeader } from "../gzip_header.ts";
import type { DeflateSettings } from "../options.ts";
import type { Sink } from "../output.ts";
import { INITIAL_CHECKSUMS, trailerOf } from "../wrappers.ts";
import { writeZlibHeader } from "../zlib_header.ts";
import { compressor } from "./engine.ts";

function reset(
  { level, strategy, windowBits, memLevel, dictionary }: DeflateSettings,
): void {
  const { wasm } = compressor;
  wasm.deflateReset(level, strategy, windowBits, memLevel);
  if (!dictionary) return;
  const reachable = Math.min(dictionary.length, (1 << windowBits) - 1);
  wasm.deflateTakeDictionary(
    compressor.copyIn(
      dictionary,
      dictionary.length - reachable,
      wasm.deflateInputAddress(),
      reachable,
    ),
  );
}

/** The state of a stream that has hashed its dictionary, for many streams to start from. */
export function prime(settings: DeflateSettings): SavedState {
  const primed: SavedState = {};
  compressor.take(primed);
  reset(settings);
  compressor.wasm.deflatePrime();
  compressor.save(primed);
  compressor.leave(primed);
  return primed;
}

/** Orders flush modes by how much they do; Z_BLOCK came late, and does least. */
function strengthOf(flush: number): number {
  return flush === Z_BLOCK ? 0.5 : flush;
}

/** One compressing stream: wraps what the wasm writes, and hands it to a sink. */
export class Encoder {
  /** May be set until the first write. */
  header: GzipHeader | undefined;
  checksum: number;
  hasStarted = false;
  #length = 0;
  /** The strongest flush since the last input. Repeating it would only add bytes. */
  #flushed = 0;
  readonly #state: SavedState = {};
  readonly #settings: DeflateSettings;
  readonly #sink: Sink;

  constructor(settings: DeflateSettings, sink: Sink, primed?: SavedState) {
    this.#settings = settings;
    this.#sink = sink;
    this.checksum = INITIAL_CHECKSUMS[settings.wrapper];
    compressor.take(this.#state);
    if (primed) compressor.restore(primed);
    else reset(settings);
  }

  get canTakeHeader(): boolean {
    return this.#settings.wrapper === "gzip" && !this.hasStarted;
  }

  write(bytes: Uint8Array, flush: number): void {
    if (!this.hasStarted) this.#writeHeader();
    const { wasm } = compressor;
    const { wrapper } = this.#settings;
    for (let offset = 0; offset < bytes.length;) {
      // On every turn, since the sink may have run another stream.
      compressor.take(this.#state);
      const room = wasm.deflateInputRoom();
      if (room === 0) {
        this.#run(Z_NO_FLUSH);
        continue;
      }
      const address = wasm.deflateInputAddress();
      const length = compressor.copyIn(bytes, offset, address, room);
      wasm.deflateTakeInput(length);
      this.checksum = compressor.checksum(
        wrapper,
        this.checksum,
        address,
        length,
      );
      this.#length += length;
      this.#flushed = 0;
      offset += length;
    }
    if (strengthOf(flush) <= this.#flushed) return;
    this.#flushed = strengthOf(flush);
    compressor.take(this.#state);
    this.#run(flush);
  }

  #writeHeader(): void {
    this.hasStarted = true;
    const { wrapper, level, strategy, windowBits, dictionary } = this.#settings;
    const isFastest = level < 2 || strategy >= Z_HUFFMAN_ONLY;
    if (wrapper === "gzip") {
      this.#sink(
        writeGzipHeader(this.header ?? {}, level >= 9 ? 2 : isFastest ? 4 : 0),
      );
    } else if (wrapper === "zlib") {
      const effort = isFastest ? 0 : 2 + Math.sign(level - 6);
      const id = dictionary && compressor.checksumOf("zlib", dictionary);
      this.#sink(new Uint8Array(writeZlibHeader(windowBits, effort, id)));
    }
  }

  #run(flush: number): void {
    const address = compressor.wasm.DEFLATE_OUTPUT.value;
    let length = compressor.wasm.deflateRun(flush);
    if (flush === Z_FINISH) {
      compressor.leave(this.#state);
      const { wrapper } = this.#settings;
      for (const byte of trailerOf(wrapper, this.checksum, this.#length)) {
        compressor.heap[address + length++] = byte;
      }
    }
    this.#sink(compressor.view(address, length));
  }
}
