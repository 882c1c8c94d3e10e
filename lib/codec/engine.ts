/** A wasm instance, and how any number of streams share it. */
import { base64ToUint8Array } from "./base64.ts";
import { INITIAL_CHECKSUMS, type Wrapper } from "./wrappers.ts";

/** Continues a checksum over `length` bytes of the wasm's memory. */
type Checksum = (previous: number, address: number, length: number) => number;

/** A constant of the wasm's memory map. */
export interface Address {
  value: number;
}

/** What both modules in wasm/ export; each is explained where it is defined. */
export interface SharedExports {
  memory: { buffer: ArrayBuffer };
  adler32: Checksum;
  crc32: Checksum;
  liveRanges(): number;
  INPUT: Address;
  INPUT_SIZE: Address;
  RANGES: Address;
}

/** A stream's part of the wasm's memory, kept here while another stream runs. */
export interface SavedState {
  /** Pairs of address and length. */
  ranges?: Uint32Array;
  bytes?: Uint8Array;
}

/**
 * The wasm has room for one stream. A stream stays there until another needs the
 * room, so a lone stream never pays for a copy. A displaced one is plain
 * JavaScript data, which the collector frees if it is abandoned.
 */
export class Engine<Exports extends SharedExports> {
  readonly wasm: Exports;
  /** The memory never grows, so views of it stay valid. */
  readonly heap: Uint8Array;
  readonly #memory: ArrayBuffer;
  readonly #input: number;
  readonly #inputSize: number;
  #occupant: SavedState | undefined;

  /** Compiles synchronously, so that the library works right after its import. */
  constructor(base64: string) {
    const compiled = new WebAssembly.Module(base64ToUint8Array(base64));
    const exports: unknown = new WebAssembly.Instance(compiled).exports;
    this.wasm = exports as Exports;
    this.#memory = this.wasm.memory.buffer;
    this.heap = new Uint8Array(this.#memory);
    this.#input = this.wasm.INPUT.value;
    this.#inputSize = this.wasm.INPUT_SIZE.value;
  }

  /** A window on the wasm's memory, good only until the wasm next runs. */
  view(address: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#memory, address, length);
  }

  /** Copies as much of `bytes` from `offset` as fits in `room`, and returns how much. */
  copyIn(
    bytes: Uint8Array,
    offset: number,
    address: number = this.#input,
    room: number = this.#inputSize,
  ): number {
    const length = Math.min(bytes.length - offset, room);
    this.heap.set(
      length === bytes.length ? bytes : bytes.subarray(offset, offset + length),
      address,
    );
    return length;
  }

  /** Continues the checksum of `wrapper` over `length` bytes of the wasm's memory. */
  checksum(
    wrapper: Wrapper,
    previous: number,
    address: number,
    length: number,
  ): number {
    if (wrapper === "zlib") return this.wasm.adler32(previous, address, length);
    return wrapper === "gzip" ? this.wasm.crc32(previous, address, length) : 0;
  }

  checksumOf(
    wrapper: Wrapper,
    bytes: Uint8Array,
    sum: number = INITIAL_CHECKSUMS[wrapper],
  ): number {
    for (let offset = 0; offset < bytes.length; offset += this.#inputSize) {
      sum = this.checksum(
        wrapper,
        sum,
        this.#input,
        this.copyIn(bytes, offset),
      );
    }
    return sum >>> 0;
  }

  /** Gives the wasm to `stream`, as it last left it. */
  take(stream: SavedState): void {
    if (this.#occupant === stream) return;
    if (this.#occupant) this.save(this.#occupant);
    this.restore(stream);
    this.#occupant = stream;
  }

  /** Says that `stream` is over, and need not be saved. */
  leave(stream: SavedState): void {
    if (this.#occupant === stream) this.#occupant = undefined;
  }

  save(stream: SavedState): void {
    const { RANGES, liveRanges } = this.wasm;
    const ranges = new Uint32Array(
      this.#memory,
      RANGES.value,
      2 * liveRanges(),
    );
    let size = 0;
    for (let i = 1; i < ranges.length; i += 2) size += ranges[i];
    if (!stream.bytes || stream.bytes.length < size) {
      // With room to grow, as a young stream's state does on every push.
      stream.bytes = new Uint8Array(size + (size >> 2));
    }
    stream.ranges = ranges.slice();
    for (let i = 0, at = 0; i < ranges.length; at += ranges[i + 1], i += 2) {
      stream.bytes.set(this.view(ranges[i], ranges[i + 1]), at);
    }
  }

  restore({ ranges, bytes }: SavedState): void {
    if (!ranges || !bytes) return;
    for (let i = 0, at = 0; i < ranges.length; at += ranges[i + 1], i += 2) {
      this.copyIn(bytes, at, ranges[i], ranges[i + 1]);
    }
  }
}
