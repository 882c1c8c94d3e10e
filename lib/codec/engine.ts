/** The one wasm instance, and how any number of streams share it. */
import { base64ToUint8Array } from "./base64.ts";
import { WASM_BASE64 } from "./wasm.gen.ts";

/** Continues a checksum over `length` bytes of the wasm's memory. */
export type Checksum = (
  previous: number,
  address: number,
  length: number,
) => number;

/** What wasm/index.ts exports; each function is explained where it is defined. */
interface Exports {
  memory: WebAssembly.Memory;
  adler32: Checksum;
  crc32: Checksum;
  deflateReset(
    level: number,
    strategy: number,
    windowBits: number,
    memLevel: number,
  ): void;
  deflateInputAddress(): number;
  deflateInputRoom(): number;
  deflateTakeInput(length: number): void;
  deflateTakeDictionary(length: number): void;
  deflatePrime(): void;
  deflateRun(flush: number): number;
  deflateLiveRanges(): number;
  inflateReset(dictionaryLength: number): void;
  inflateRun(length: number): number;
  inflateConsumed(): number;
  inflateOutputStart(): number;
  inflateOutputEnd(): number;
  inflateLiveRanges(): number;
  DEFLATE_OUTPUT: WebAssembly.Global;
  INFLATE_HISTORY_END: WebAssembly.Global;
  INPUT: WebAssembly.Global;
  INPUT_SIZE: WebAssembly.Global;
  RANGES: WebAssembly.Global;
}

// Compiled synchronously, so that the library works right after its import.
const compiled = new WebAssembly.Module(base64ToUint8Array(WASM_BASE64));
export const wasm = new WebAssembly.Instance(compiled)
  .exports as unknown as Exports;

/** The memory never grows, so views of it stay valid. */
const memory = wasm.memory.buffer;
export const heap: Uint8Array = new Uint8Array(memory);

export const DEFLATE_OUTPUT: number = wasm.DEFLATE_OUTPUT.value;
export const INFLATE_HISTORY_END: number = wasm.INFLATE_HISTORY_END.value;
export const INPUT: number = wasm.INPUT.value;
const INPUT_SIZE: number = wasm.INPUT_SIZE.value;
const liveRanges = new Uint32Array(memory, wasm.RANGES.value);

/** A window on the wasm's memory, good only until the wasm next runs. */
export function view(address: number, length: number): Uint8Array {
  return new Uint8Array(memory, address, length);
}

/** Copies as much of `bytes` from `offset` as fits in `room`, and returns how much. */
export function copyIn(
  bytes: Uint8Array,
  offset: number,
  address = INPUT,
  room = INPUT_SIZE,
): number {
  const length = Math.min(bytes.length - offset, room);
  heap.set(
    length === bytes.length ? bytes : bytes.subarray(offset, offset + length),
    address,
  );
  return length;
}

export function checksumOf(
  bytes: Uint8Array,
  checksum: Checksum,
  initial: number,
): number {
  let sum = initial;
  for (let offset = 0; offset < bytes.length; offset += INPUT_SIZE) {
    sum = checksum(sum, INPUT, copyIn(bytes, offset));
  }
  return sum >>> 0;
}

/** A stream's part of the wasm's memory, kept here while another stream runs. */
export class SavedState {
  #ranges: number[] = [];
  #bytes: Uint8Array | undefined;

  save(rangeCount: number): void {
    const ranges = this.#ranges = Array.from(
      liveRanges.subarray(0, 2 * rangeCount),
    );
    let size = 0;
    for (let i = 1; i < ranges.length; i += 2) size += ranges[i];
    if (!this.#bytes || this.#bytes.length < size) {
      // With room to grow, as a young stream's state does on every push.
      this.#bytes = new Uint8Array(size + (size >> 2));
    }
    for (
      let i = 0, offset = 0;
      i < ranges.length;
      offset += ranges[i + 1], i += 2
    ) {
      this.#bytes.set(view(ranges[i], ranges[i + 1]), offset);
    }
  }

  restore(): void {
    const ranges = this.#ranges;
    for (
      let i = 0, offset = 0;
      i < ranges.length;
      offset += ranges[i + 1], i += 2
    ) {
      heap.set(
        this.#bytes!.subarray(offset, offset + ranges[i + 1]),
        ranges[i],
      );
    }
  }
}

/**
 * The wasm has room for one stream of each kind. A stream stays there until
 * another needs the room, so a lone stream never pays for a copy. A displaced one
 * is plain JavaScript data, which the collector frees if it is abandoned.
 */
class Seat {
  #occupant: SavedState | undefined;
  readonly #listRanges: () => number;

  constructor(listRanges: () => number) {
    this.#listRanges = listRanges;
  }

  take(stream: SavedState): void {
    if (this.#occupant === stream) return;
    this.#occupant?.save(this.#listRanges());
    stream.restore();
    this.#occupant = stream;
  }

  /** Says that `stream` is over, and need not be saved. */
  leave(stream: SavedState): void {
    if (this.#occupant === stream) this.#occupant = undefined;
  }
}

export const deflateSeat: Seat = new Seat(wasm.deflateLiveRanges);
export const inflateSeat: Seat = new Seat(wasm.inflateLiveRanges);
