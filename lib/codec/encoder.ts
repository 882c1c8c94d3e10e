import { Z_BLOCK, Z_FINISH, Z_HUFFMAN_ONLY, Z_NO_FLUSH } from "./constants.ts";
import {
  copyIn,
  DEFLATE_OUTPUT,
  deflateSeat,
  heap,
  SavedState,
  view,
  wasm,
} from "./engine.ts";
import { type GzipHeader, writeGzipHeader } from "./gzip_header.ts";
import type { DeflateSettings } from "./options.ts";
import type { Sink } from "./output.ts";
import { CHECKS } from "./wrappers.ts";
import { writeZlibHeader } from "./zlib_header.ts";

function reset(
  { level, strategy, windowBits, memLevel, dictionary }: DeflateSettings,
): void {
  wasm.deflateReset(level, strategy, windowBits, memLevel);
  if (!dictionary) return;
  const reachable = Math.min(dictionary.length, (1 << windowBits) - 1);
  wasm.deflateTakeDictionary(
    copyIn(
      dictionary,
      dictionary.length - reachable,
      wasm.deflateInputAddress(),
      reachable,
    ),
  );
}

/** The state of a stream that has hashed its dictionary, for many streams to start from. */
export function prime(settings: DeflateSettings): SavedState {
  const primed = new SavedState();
  deflateSeat.take(primed);
  reset(settings);
  wasm.deflatePrime();
  primed.save(wasm.deflateLiveRanges());
  deflateSeat.leave(primed);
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
  #length = 0;
  #hasStarted = false;
  /** The strongest flush since the last input. Repeating it would only add bytes. */
  #flushed = 0;
  readonly #state = new SavedState();
  readonly #settings: DeflateSettings;
  readonly #sink: Sink;

  constructor(settings: DeflateSettings, sink: Sink, primed?: SavedState) {
    this.#settings = settings;
    this.#sink = sink;
    this.checksum = CHECKS[settings.wrapper].initial;
    deflateSeat.take(this.#state);
    if (primed) primed.restore();
    else reset(settings);
  }

  get canTakeHeader(): boolean {
    return this.#settings.wrapper === "gzip" && !this.#hasStarted;
  }

  write(bytes: Uint8Array, flush: number): void {
    if (!this.#hasStarted) this.#writeHeader();
    const { update } = CHECKS[this.#settings.wrapper];
    for (let offset = 0; offset < bytes.length;) {
      // On every turn, since the sink may have run another stream.
      deflateSeat.take(this.#state);
      const room = wasm.deflateInputRoom();
      if (room === 0) {
        this.#run(Z_NO_FLUSH);
        continue;
      }
      const address = wasm.deflateInputAddress();
      const length = copyIn(bytes, offset, address, room);
      wasm.deflateTakeInput(length);
      this.checksum = update(this.checksum, address, length);
      this.#length += length;
      this.#flushed = 0;
      offset += length;
    }
    if (strengthOf(flush) <= this.#flushed) return;
    this.#flushed = strengthOf(flush);
    deflateSeat.take(this.#state);
    this.#run(flush);
  }

  #writeHeader(): void {
    this.#hasStarted = true;
    const { wrapper, level, strategy, windowBits, dictionary } = this.#settings;
    const isFastest = level < 2 || strategy >= Z_HUFFMAN_ONLY;
    if (wrapper === "gzip") {
      this.#sink(
        writeGzipHeader(this.header ?? {}, level === 9 ? 2 : isFastest ? 4 : 0),
      );
    } else if (wrapper === "zlib") {
      const effort = isFastest ? 0 : 2 + Math.sign(level - 6);
      this.#sink(
        new Uint8Array(writeZlibHeader(windowBits, effort, dictionary)),
      );
    }
  }

  #run(flush: number): void {
    let length = wasm.deflateRun(flush);
    if (flush === Z_FINISH) {
      deflateSeat.leave(this.#state);
      for (
        const byte of CHECKS[this.#settings.wrapper].trailer(
          this.checksum,
          this.#length,
        )
      ) {
        heap[DEFLATE_OUTPUT + length++] = byte;
      }
    }
    this.#sink(view(DEFLATE_OUTPUT, length));
  }
}
