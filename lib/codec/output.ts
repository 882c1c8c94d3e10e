/** The two places where output goes: one array, or a series of chunks. */
import { concat } from "./concat.ts";

/** Receives output. The bytes are on loan: it must copy them before it calls anything else. */
export type Sink = (bytes: Uint8Array) => void;

const MIN_SCRATCH_SIZE = 1 << 16;
const MAX_SCRATCH_SIZE = 1 << 24;
const MAX_BALLAST_LENGTH = 1 << 13;

/** Touching fresh memory costs as much as inflating into it, so calls share this. */
let spareScratch: WeakRef<Uint8Array<ArrayBuffer>> | undefined;

/**
 * All that `produce` writes, on loan until the next call. `expectedLength` is
 * best guessed high: memory that is never touched costs little, and regrowing much.
 */
export function collect(
  produce: (sink: Sink) => void,
  expectedLength = 0,
): Uint8Array<ArrayBuffer> {
  const spare = spareScratch?.deref();
  let scratch = spare ?? new Uint8Array(MIN_SCRATCH_SIZE);
  let length = 0;
  const overflow: Uint8Array[] = [];
  produce((bytes) => {
    const needed = length + bytes.length;
    if (needed > scratch.length) {
      const filled = scratch.subarray(0, length);
      const wanted = Math.max(2 * needed, expectedLength);
      scratch = new Uint8Array(Math.min(wanted, MAX_SCRATCH_SIZE));
      if (needed <= scratch.length) scratch.set(filled);
      else {
        overflow.push(filled);
        length = 0;
      }
    }
    scratch.set(bytes, length);
    length += bytes.length;
  });
  if (scratch !== spare) spareScratch = new WeakRef(scratch);
  const last = scratch.subarray(0, length);
  return overflow.length ? concat([...overflow, last]) : last;
}

/** Cuts output into chunks of one size, each of which its receiver may keep. */
export class Chunker {
  readonly #size: number;
  readonly #emit: (chunk: Uint8Array<ArrayBuffer>) => void;
  #chunk: Uint8Array<ArrayBuffer> | undefined;
  #length = 0;
  #ballast: unknown[] = [];

  constructor(size: number, emit: (chunk: Uint8Array<ArrayBuffer>) => void) {
    this.#size = size;
    this.#emit = emit;
  }

  readonly write: Sink = (bytes) => {
    const full = [];
    for (let offset = 0; offset < bytes.length;) {
      const part = bytes.subarray(offset, offset + this.#size - this.#length);
      const chunk = this.#withRoomFor(part.length);
      chunk.set(part, this.#length);
      offset += part.length;
      this.#length += part.length;
      if (this.#length < this.#size) break;
      full.push(chunk);
      this.#chunk = undefined;
      this.#length = 0;
    }
    // Only now, since the receiver may itself use the codec.
    for (const chunk of full) this.#emit(chunk);
  };

  /** Starts small: many streams end after a few bytes, and clearing a whole chunk is slow. */
  #withRoomFor(length: number): Uint8Array<ArrayBuffer> {
    const old = this.#chunk;
    if (old && this.#length + length <= old.length) return old;
    const needed = this.#length + length;
    const size = old ? Math.min(4 * needed, this.#size) : needed;
    this.#chunk = this.#newChunk(size);
    if (old) this.#chunk.set(old);
    return this.#chunk;
  }

  /**
   * V8 collects when its heap fills, and a chunk's bytes lie outside the heap: a
   * stream that made no other garbage would pile up 64 MB of dead chunks. So each
   * chunk comes with some garbage of the kind that V8 does count.
   */
  #newChunk(size: number): Uint8Array<ArrayBuffer> {
    this.#ballast = new Array(Math.min(size >> 4, MAX_BALLAST_LENGTH));
    return new Uint8Array(size);
  }

  /** Emits the chunk that is not full yet. */
  flush(): void {
    const chunk = this.#chunk, length = this.#length;
    this.#chunk = undefined;
    this.#length = 0;
    if (!chunk) return;
    this.#emit(length < chunk.length ? chunk.slice(0, length) : chunk);
  }
}
