/** The compressed methods of stored text. plain_text.ts describes the frame around them. */
import { toBytes } from "./binary.ts";
import { Z_FINISH } from "./constants.ts";
import { Decoder } from "./decoder.ts";
import { Encoder, prime } from "./encoder.ts";
import { checksumOf, type SavedState, wasm } from "./engine.ts";
import { ENGLISH_1 } from "./english_1.gen.ts";
import { corrupt } from "./errors.ts";
import { deflateSettings, inflateSettings } from "./options.ts";
import { collect } from "./output.ts";
import {
  assertText,
  frame,
  FRAME_LENGTH,
  METHOD_PLAIN,
  methodOf,
  unpackPlainText,
  verifiedText,
} from "./plain_text.ts";

/** Text is packed once and kept for good, so it is worth more effort than the default. */
const LEVEL = 7;

/** Letters looked at to guess the language. */
const SAMPLE_LENGTH = 1024;

/** English has a "th" in every 40 letters or so, and few other languages come near. */
const MAX_LETTERS_PER_TH = 100;

/** A body that is raw deflate, with or without a preset dictionary. */
class Method {
  readonly id: number;
  readonly #dictionary: Uint8Array | undefined;
  /** The dictionary is hashed once; after that a call only copies the tables. */
  #primed: SavedState | undefined;

  constructor(id: number, dictionary?: string) {
    this.id = id;
    this.#dictionary = dictionary ? toBytes(dictionary) : undefined;
  }

  pack(utf8: Uint8Array, checksum: number): Uint8Array<ArrayBuffer> {
    const settings = deflateSettings({
      level: LEVEL,
      dictionary: this.#dictionary,
    }, "raw");
    if (this.#dictionary) this.#primed ??= prime(settings);
    const body = collect((sink) =>
      new Encoder(settings, sink, this.#primed).write(utf8, Z_FINISH)
    );
    return frame(this.id, checksum, body);
  }

  unpack(body: Uint8Array): Uint8Array {
    const settings = inflateSettings({ dictionary: this.#dictionary }, "raw");
    return collect((sink) => {
      const unused = new Decoder(settings, sink).write(body, true);
      if (unused > 0) throw corrupt("packed text has bytes after its end");
    });
  }
}

// Stored text names its method. Add to these, but never change one.
const DEFLATED = new Method(1);
const ENGLISH = new Method(2, ENGLISH_1);
const METHODS = [DEFLATED, ENGLISH];

function looksEnglish(text: string): boolean {
  const sample = text.slice(0, SAMPLE_LENGTH);
  let count = 0;
  for (
    let at = sample.indexOf("th");
    at >= 0;
    at = sample.indexOf("th", at + 2)
  ) count++;
  return count * MAX_LETTERS_PER_TH >= sample.length;
}

/**
 * The stored form of `text`: versioned, checksummed, and for English about a
 * fifth smaller than gzip. A lone surrogate, which is not Unicode, becomes U+FFFD.
 */
export function packText(text: string): Uint8Array<ArrayBuffer> {
  assertText(text);
  const utf8 = toBytes(text);
  const checksum = checksumOf(utf8, wasm.crc32, 0);
  let packed = ENGLISH.pack(utf8, checksum);
  if (!looksEnglish(text)) {
    // In another language, chance matches with the dictionary cost more than they save.
    const without = DEFLATED.pack(utf8, checksum);
    if (without.length <= packed.length) packed = without;
  }
  return packed.length < FRAME_LENGTH + utf8.length
    ? packed
    : frame(METHOD_PLAIN, checksum, utf8);
}

/** The text that `packText` stored. Throws a `CodecError` if `packed` is damaged. */
export function unpackText(packed: Uint8Array): string {
  const id = methodOf(packed);
  const method = METHODS.find((known) => known.id === id);
  if (!method) return unpackPlainText(packed);
  const utf8 = method.unpack(packed.subarray(FRAME_LENGTH));
  return verifiedText(packed, utf8, checksumOf(utf8, wasm.crc32, 0));
}
