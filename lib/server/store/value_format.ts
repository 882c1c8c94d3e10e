/**
 * The stored form of every value. It is plain bytes, because objects written
 * by one version of Deno cannot always be read by another.
 *
 * Byte 0 is the format version, bytes 1 to 8 the expiry (a float64 of ms, or 0
 * for none) and bytes 9 and 10 the length of a JSON array `[value, attachments]`.
 * After that array come the attachments that are small enough to ride along, and
 * last the CRC-32 of all before it, so that a flipped bit is never served.
 *
 * @module
 */
import assert from "node:assert";
import { crc32 } from "node:zlib";
import { DamagedValue } from "../errors.ts";
import { isKey } from "./keys.ts";
import { lacksChecksum } from "./value_migration.ts";

const FORMAT_VERSION = 2;
const HEADER_BYTES = 11;
export const CHECKSUM_BYTES = 4;
export const MAX_VALUE_BYTES = 65_536;
/** Far above any attachment. A reader makes a key for each of its parts. */
const MAX_PARTS_BYTES = 2 ** 28;
/** The furthest that a `Date` reaches. */
const LATEST_TIME = 8.64e15;

/** Bytes too large for a value, kept under `["parts", author, name, index]`. */
export interface Parts {
  /** The author. It is stored under this name. */
  owner: string;
  name: string;
  length: number;
}

export type Attachment = Uint8Array | Parts;
export type Attachments = Record<string, Attachment>;

export interface Stored<T> {
  value: T;
  attachments: Attachments;
  expiresAt?: number;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Values are assembled in one reused buffer, since allocating byte arrays is slow. */
const workbench = new Uint8Array(MAX_VALUE_BYTES);
const header = new DataView(workbench.buffer);
const afterHeader = workbench.subarray(HEADER_BYTES, -CHECKSUM_BYTES);

export function encodeValue(
  { value, attachments, expiresAt = 0 }: Stored<unknown>,
): Uint8Array {
  const named = Object.entries(attachments);
  const places = named.map(([name, attachment]) => [
    name,
    attachment instanceof Uint8Array ? attachment.length : attachment,
  ]);
  const json = JSON.stringify([value, places]);
  const { read, written } = encoder.encodeInto(json, afterHeader);
  if (read < json.length) throw tooLong();
  header.setUint8(0, FORMAT_VERSION);
  header.setFloat64(1, expiresAt);
  header.setUint16(9, written);
  let length = HEADER_BYTES + written;
  for (const [, attachment] of named) {
    if (!(attachment instanceof Uint8Array)) continue;
    if (length + attachment.length > MAX_VALUE_BYTES - CHECKSUM_BYTES) {
      throw tooLong();
    }
    workbench.set(attachment, length);
    length += attachment.length;
  }
  header.setUint32(length, crc32(workbench.subarray(0, length)));
  return workbench.slice(0, length + CHECKSUM_BYTES);
}

function tooLong(): RangeError {
  return new RangeError(
    `A value of over ${MAX_VALUE_BYTES} bytes does not fit in KV`,
  );
}

export function decodeValue<T>(bytes: Uint8Array): Stored<T> {
  try {
    if (lacksChecksum(bytes)) return readSections(bytes);
    const checked = bytes.subarray(0, -CHECKSUM_BYTES);
    assert(viewOf(bytes).getUint32(checked.length) === crc32(checked));
    if (bytes[0] <= FORMAT_VERSION) return readSections(checked);
  } catch {
    // No cause: JSON's errors quote their input, and this goes to the log.
    throw new DamagedValue("A stored value is cut or damaged");
  }
  // It is whole, so a later version wrote it, and nothing may mend or replace it.
  throw new Error(`A stored value has the unknown format ${bytes[0]}`);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** For work that one damaged value must not stop. `doctor` names the damage. */
export function decodeIfSound<T>(bytes: Uint8Array): Stored<T> | undefined {
  try {
    return decodeValue(bytes);
  } catch {
    return undefined;
  }
}

function readSections<T>(bytes: Uint8Array): Stored<T> {
  const view = viewOf(bytes);
  let offset = HEADER_BYTES + view.getUint16(9);
  const [value, places]: [T, [string, number | Parts][]] = JSON.parse(
    decoder.decode(bytes.subarray(HEADER_BYTES, offset)),
  );
  const attachments: Attachments = {};
  for (const [name, place] of places) {
    const isInline = typeof place === "number";
    const length = isInline ? place : place.length;
    assert(Number.isInteger(length) && length >= 0 && length < MAX_PARTS_BYTES);
    assert(isInline || isKey([place.owner, place.name, length]));
    attachments[name] = isInline
      ? bytes.subarray(offset, offset += length)
      : place;
  }
  const expiresAt = view.getFloat64(1);
  assert(offset === bytes.length && Math.abs(expiresAt) <= LATEST_TIME);
  return { value, attachments, expiresAt: expiresAt || undefined };
}
