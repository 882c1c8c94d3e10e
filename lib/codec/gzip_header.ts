/** The header of a gzip member (RFC 1952). */
import {
  type Data,
  fromLatin1,
  readUint32,
  toBytes,
  toLatin1,
  uint32Bytes,
} from "./binary.ts";
import { concat } from "./concat.ts";
import { Z_DEFLATED } from "./constants.ts";
import { crc32 } from "./crc32.ts";
import { badOption, corrupt } from "./errors.ts";
import { newDecoder } from "./utf8.ts";

/** The fields to write. Each may be left out. */
export interface GzipHeader {
  /** The data is probably text. */
  text?: boolean | number;
  /** Seconds since 1970. A number too large for that is taken as milliseconds. */
  time?: number | Date;
  /** The code of the operating system; 3, Unix, unless given. */
  os?: number;
  extra?: Data | null;
  name?: string | null;
  comment?: string | null;
  /** Add a checksum of the header itself. */
  hcrc?: boolean | number;
}

/** A header as it was read, in pako's shape: flags are 0 or 1, and what is absent is null. */
export class GZheader implements GzipHeader {
  text: boolean | number = 0;
  time = 0;
  xflags = 0;
  os = 0;
  extra: Uint8Array | null = null;
  extra_len = 0;
  name: string | null = "";
  comment: string | null = "";
  hcrc: boolean | number = 0;
  /** Whether a whole header has been read into this. */
  done = false;
}

const MAGIC = [0x1f, 0x8b];
const FIXED_LENGTH = 10;
const OS_UNIX = 3;
const MAX_SECONDS = 0xffffffff;

/** The format's limit for `extra`. Names get the same, so that a header's memory is bounded. */
const MAX_FIELD_LENGTH = 0xffff;

const TEXT = 1, HCRC = 2, EXTRA = 4, NAME = 8, COMMENT = 16, RESERVED = 0xe0;

function toSeconds(time: number | Date): number {
  const value = Number(time);
  const seconds = Math.floor(
    time instanceof Date || value > MAX_SECONDS ? value / 1000 : value,
  );
  if (seconds >= 0 && seconds <= MAX_SECONDS) return seconds;
  throw badOption("header.time", "a time from 1970 to 2106", time);
}

function checkedLength(name: string, bytes: Uint8Array): Uint8Array {
  if (bytes.length <= MAX_FIELD_LENGTH) return bytes;
  throw badOption(name, `at most ${MAX_FIELD_LENGTH} bytes long`, bytes.length);
}

/** Latin-1 as the format asks, or UTF-8, as gzip itself writes, for text beyond it. */
function writeText(name: string, text: string): Uint8Array {
  if (typeof text !== "string" || text.includes("\0")) {
    throw badOption(name, "a string without NUL", JSON.stringify(text));
  }
  const isLatin1 = !/[\u0100-\uffff]/.test(text);
  return checkedLength(name, isLatin1 ? fromLatin1(text) : toBytes(text));
}

function readText(bytes: Uint8Array): string {
  try {
    return newDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return toLatin1(bytes);
  }
}

function uint16(value: number): Uint8Array {
  return Uint8Array.of(value, value >> 8);
}

/** `xflags` hints at the level: 2 for the smallest, 4 for the fastest. */
export function writeGzipHeader(
  header: GzipHeader,
  xflags: number,
): Uint8Array {
  const extra = header.extra
    ? checkedLength("header.extra", toBytes(header.extra, "header.extra"))
    : undefined;
  const flags = (header.text ? TEXT : 0) | (header.hcrc ? HCRC : 0) |
    (extra ? EXTRA : 0) |
    (header.name ? NAME : 0) | (header.comment ? COMMENT : 0);
  const time = uint32Bytes(toSeconds(header.time ?? 0));
  const parts: Uint8Array[] = [
    Uint8Array.of(
      ...MAGIC,
      Z_DEFLATED,
      flags,
      ...time,
      xflags,
      header.os ?? OS_UNIX,
    ),
  ];
  if (extra) parts.push(uint16(extra.length), extra);
  for (const field of ["name", "comment"] as const) {
    if (header[field]) {
      parts.push(writeText(`header.${field}`, header[field]), Uint8Array.of(0));
    }
  }
  if (header.hcrc) parts.push(uint16(crc32(concat(parts))));
  return concat(parts);
}

export function startsAsGzip(input: Uint8Array, offset: number): boolean {
  return input[offset] === MAGIC[0] && input[offset + 1] === MAGIC[1];
}

/** Whether the input ends there with the first of gzip's two magic bytes. */
export function mayStartGzip(input: Uint8Array, offset: number): boolean {
  return input[offset] === MAGIC[0] && offset + 1 === input.length;
}

/** Reads the header at `start`, and says where it ends; undefined if it is not all there yet. */
export function readGzipHeader(
  input: Uint8Array,
  start: number,
): { header: GZheader; end: number } | undefined {
  if (input.length < start + 4) return;
  const flags = input[start + 3];
  if (input[start + 2] !== Z_DEFLATED) {
    throw corrupt("unknown compression method");
  }
  if (flags & RESERVED) throw corrupt("unknown header flags set");

  const header = new GZheader();
  let end = start + FIXED_LENGTH;
  if (flags & EXTRA) {
    header.extra_len = readUint32(input, end) & 0xffff;
    end += 2 + header.extra_len;
    if (input.length < end) return;
    header.extra = new Uint8Array(input.subarray(end - header.extra_len, end));
  }
  for (const [field, flag] of [["name", NAME], ["comment", COMMENT]] as const) {
    header[field] = null;
    if (!(flags & flag)) continue;
    const rest = input.subarray(end, end + MAX_FIELD_LENGTH + 1);
    const length = rest.indexOf(0);
    if (length < 0 && rest.length <= MAX_FIELD_LENGTH) return;
    if (length < 0) {
      throw corrupt(`gzip ${field} is longer than ${MAX_FIELD_LENGTH} bytes`);
    }
    header[field] = readText(rest.subarray(0, length));
    end += length + 1;
  }
  if (flags & HCRC) end += 2;
  if (input.length < end) return;
  if (
    flags & HCRC &&
    (crc32(input.subarray(start, end - 2)) ^ readUint32(input, end - 2)) &
      0xffff
  ) {
    throw corrupt("header crc mismatch");
  }

  header.text = flags & TEXT;
  header.hcrc = flags & HCRC ? 1 : 0;
  header.time = readUint32(input, start + 4);
  header.xflags = input[start + 8];
  header.os = input[start + 9];
  header.done = true;
  return { header, end };
}
