/**
 * Reads a ZIP by its central directory (PKWARE's APPNOTE, section 4.3), so that
 * only the files asked for are ever loaded. fflate wants the whole archive, and
 * a journal's archive can hold gigabytes of video.
 *
 * @module
 */
import { decompressBytes } from "@/lib/codec/bytes.ts";
import { crc32 } from "@/lib/codec/crc32.ts";
import { MEGABYTE, Unreadable } from "./problem.ts";

/** The part of `Blob` that an import needs. */
export interface Sliceable {
  size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

interface ZipEntry {
  path: string;
  /** Unpacked, as the directory states it. `read` never gives more. */
  size: number;
  /** By the clock of the computer that made the ZIP: `YYYY-MM-DD HH:MM:SS`. */
  modified: string;
  read(): Promise<Uint8Array>;
}

interface Location {
  flags: number;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
}

const FILE_HEADER = { signature: 0x04034b50, size: 30 };
const DIRECTORY_ENTRY = { signature: 0x02014b50, size: 46 };
const END = { signature: 0x06054b50, size: 22, longestComment: 0xffff };
const ZIP64_END = { signature: 0x06064b50, size: 56 };
const ZIP64_LOCATOR = { signature: 0x07064b50, size: 20 };
const ZIP64_EXTRA_FIELD = 1;
/** A field that holds this has its true value in a ZIP64 field. */
const SEE_ZIP64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED_FLAG = 1;

/** Room for some 500,000 names. */
const MAX_DIRECTORY_BYTES = 64 * MEGABYTE;

/** Code page 437 from 0x80, as far as its letters go. Old Windows ZIPs use it. */
const CP437_LETTERS = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";

const utf8 = new TextDecoder("utf-8", { fatal: true });

function damaged(): Unreadable {
  return new Unreadable(
    "The ZIP is damaged or cut short. Download or make it again.",
  );
}

export async function listZip(zip: Sliceable): Promise<ZipEntry[]> {
  const directory = await readDirectory(zip);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < directory.byteLength;) {
    check(directory, at, DIRECTORY_ENTRY);
    const u16 = (field: number) => directory.getUint16(at + field, true);
    const u32 = (field: number) => directory.getUint32(at + field, true);
    const nameAt = at + DIRECTORY_ENTRY.size;
    const extraAt = nameAt + u16(28);
    const next = extraAt + u16(30) + u16(32);
    if (next > directory.byteLength) throw damaged();
    const [size, packedSize, offset] = widen(
      [u32(24), u32(20), u32(42)],
      new DataView(directory.buffer, extraAt, u16(30)),
    );
    const [flags, method, crc] = [u16(8), u16(10), u32(16)];
    entries.push({
      path: decodeName(new Uint8Array(directory.buffer, nameAt, u16(28))),
      size,
      modified: dosTime(u16(14), u16(12)),
      read: () => unpack(zip, { flags, method, crc, size, packedSize, offset }),
    });
    at = next;
  }
  return entries;
}

async function readDirectory(zip: Sliceable): Promise<DataView> {
  const tailSize = Math.min(
    zip.size,
    ZIP64_LOCATOR.size + END.size + END.longestComment,
  );
  const tail = await read(zip, zip.size - tailSize, tailSize);
  let endAt = tailSize - END.size;
  while (endAt >= 0 && !holds(tail, endAt, END)) endAt--;
  if (endAt < 0) throw damaged();

  let size = tail.getUint32(endAt + 12, true);
  let offset = tail.getUint32(endAt + 16, true);
  const locatorAt = endAt - ZIP64_LOCATOR.size;
  if (holds(tail, locatorAt, ZIP64_LOCATOR)) {
    const end = await read(zip, u64(tail, locatorAt + 8), ZIP64_END.size);
    check(end, 0, ZIP64_END);
    [size, offset] = [u64(end, 40), u64(end, 48)];
  }
  if (size > MAX_DIRECTORY_BYTES && size < zip.size) {
    throw new Unreadable("The ZIP lists too many files. Import it in parts.");
  }
  return read(zip, offset, size);
}

async function unpack(zip: Sliceable, file: Location): Promise<Uint8Array> {
  if (file.flags & ENCRYPTED_FLAG) {
    throw new Unreadable("It is locked with a password. Unpack the ZIP first.");
  }
  if (file.method !== STORED && file.method !== DEFLATED) {
    throw new Unreadable(
      `It is packed with method ${file.method}, not deflate. Unpack the ZIP first.`,
    );
  }
  // Deflate never doubles anything, so this would only load what is not text.
  if (file.packedSize > 2 * file.size + 64) throw damaged();
  const header = await read(zip, file.offset, FILE_HEADER.size);
  check(header, 0, FILE_HEADER);
  const dataAt = file.offset + FILE_HEADER.size + header.getUint16(26, true) +
    header.getUint16(28, true);
  const packed = new Uint8Array(
    (await read(zip, dataAt, file.packedSize)).buffer,
  );
  const bytes = file.method === STORED || file.size === 0
    ? packed.subarray(0, file.size)
    : await decompressBytes(packed, {
      format: "deflate-raw",
      maxOutputLength: file.size,
    }).catch(() => Promise.reject(damaged()));
  if (crc32(bytes) !== file.crc) throw damaged();
  return bytes;
}

/** Replaces each value that overflowed with the next one in the ZIP64 field. */
function widen(values: number[], extra: DataView): number[] {
  let at = 0;
  while (
    at + 4 <= extra.byteLength &&
    extra.getUint16(at, true) !== ZIP64_EXTRA_FIELD
  ) at += 4 + extra.getUint16(at + 2, true);
  at += 4;
  return values.map((value) => {
    if (value !== SEE_ZIP64) return value;
    if (at + 8 > extra.byteLength) throw damaged();
    at += 8;
    return u64(extra, at - 8);
  });
}

/** macOS writes UTF-8 without saying so, so the flag for it is not consulted. */
function decodeName(bytes: Uint8Array): string {
  let name: string;
  try {
    name = utf8.decode(bytes);
  } catch {
    name = Array.from(
      bytes,
      (byte) =>
        byte < 0x80
          ? String.fromCharCode(byte)
          : CP437_LETTERS[byte - 0x80] ?? "_",
    ).join("");
  }
  return name.replaceAll("\\", "/");
}

function dosTime(date: number, time: number): string {
  const two = (value: number) => String(value).padStart(2, "0");
  const day = [1980 + (date >> 9), date >> 5 & 15, date & 31];
  const clock = [time >> 11, time >> 5 & 63, (time & 31) * 2];
  return `${day.map(two).join("-")} ${clock.map(two).join(":")}`;
}

async function read(
  zip: Sliceable,
  offset: number,
  length: number,
): Promise<DataView> {
  if (offset + length > zip.size) throw damaged();
  return new DataView(await zip.slice(offset, offset + length).arrayBuffer());
}

function holds(view: DataView, at: number, kind: typeof FILE_HEADER): boolean {
  return at >= 0 && at + kind.size <= view.byteLength &&
    view.getUint32(at, true) === kind.signature;
}

function check(view: DataView, at: number, kind: typeof FILE_HEADER): void {
  if (!holds(view, at, kind)) throw damaged();
}

function u64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}
