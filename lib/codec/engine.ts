/** A wasm instance, and the copies and checksums that both directions need. */
import { type SlotExports, Slots } from "./slots.ts";
import { INITIAL_CHECKSUMS, type Wrapper } from "./wrappers.ts";

/** Continues a checksum over `length` bytes of the wasm's memory. */
type Checksum = (previous: number, address: number, length: number) => number;

/** What both modules in wasm/ export; each is explained where it is defined. */
export interface SharedExports extends SlotExports {
  adler32: Checksum;
  crc32: Checksum;
  INPUT: { value: number };
  INPUT_SIZE: { value: number };
}

export class Engine<Exports extends SharedExports> extends Slots<Exports> {
  private readonly input = this.wasm.INPUT.value;
  private readonly inputSize = this.wasm.INPUT_SIZE.value;

  /** Copies as much of `bytes` from `offset` as fits in `room`, and returns how much. */
  copyIn(
    bytes: Uint8Array,
    offset: number,
    address: number = this.input,
    room: number = this.inputSize,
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
    for (let offset = 0; offset < bytes.length; offset += this.inputSize) {
      sum = this.checksum(wrapper, sum, this.input, this.copyIn(bytes, offset));
    }
    return sum >>> 0;
  }
}
