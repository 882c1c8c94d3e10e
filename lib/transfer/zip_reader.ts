/** Reads a ZIP by its directory, so a journal's gigabytes of video are never loaded. */
import {
  type FileEntry,
  Reader,
  ZipReader,
} from "@zip.js/zip.js/lib/zip-core-custom.js";
import { crc32 } from "@/lib/codec/crc32.ts";
import { decompressBytes } from "@/lib/codec/wasm_bytes.ts";
import { Unreadable } from "./problem.ts";

/** The part of `Blob` that an import needs. */
export interface Sliceable {
  size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

interface ZippedFile {
  path: string;
  /** Unpacked, as the directory states it. `read` never gives more. */
  size: number;
  /** By the clock of the computer that made the ZIP: `YYYY-MM-DD HH:MM:SS`. */
  modified: string;
  read(): Promise<Uint8Array>;
}

const MAX_FILES = 200_000;
/** A file's header ends with the lengths of its name and its extra field. */
const HEADER_BYTES = 30;
const [STORED, DEFLATED] = [0, 8];

export async function listZip(zip: Sliceable): Promise<ZippedFile[]> {
  const source = Object.assign(new Reader(zip), {
    size: zip.size,
    readUint8Array: (at: number, length: number) => bytesAt(zip, at, length),
  });
  // Tolerance is safe: no name is used as a path, and each checksum is verified.
  const reader = new ZipReader(source, { strictness: "tolerant" });
  const entries: ZippedFile[] = [];
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      if (entry.directory) continue;
      const count = entries.push({
        path: entry.filename.replaceAll("\\", "/"),
        size: entry.uncompressedSize,
        modified: dosTime(Number(entry.rawLastModDate)),
        read: unpacker(zip, entry),
      });
      if (count > MAX_FILES) break;
    }
  } catch {
    damaged();
  }
  if (entries.length <= MAX_FILES) return entries;
  throw new Unreadable("The ZIP lists too many files. Import it in parts.");
}

/**
 * Unpacks without zip.js, whose entries and streams take ten times the time and
 * memory that a small file needs. So it keeps only these fields of the entry.
 */
function unpacker(
  zip: Sliceable,
  {
    offset,
    compressedSize,
    uncompressedSize,
    compressionMethod: method,
    encrypted,
    crc32: checksum,
  }: FileEntry,
): () => Promise<Uint8Array> {
  async function unpack(): Promise<Uint8Array> {
    const header = new DataView(
      (await bytesAt(zip, offset, HEADER_BYTES)).buffer,
    );
    const start = offset + HEADER_BYTES + header.getUint16(26, true) +
      header.getUint16(28, true);
    const packed = await bytesAt(zip, start, compressedSize);
    return method === STORED ? packed : decompressBytes(packed, {
      format: "deflate-raw",
      maxOutputLength: uncompressedSize,
    });
  }
  return async () => {
    if (encrypted) {
      throw new Unreadable(
        "It is locked with a password. Unpack the ZIP first.",
      );
    }
    if (method !== STORED && method !== DEFLATED) {
      throw new Unreadable(
        `It is packed with method ${method}, not deflate. Unpack the ZIP first.`,
      );
    }
    const bytes = await unpack().catch(damaged);
    const isWhole = bytes.length === uncompressedSize &&
      crc32(bytes) === checksum;
    return isWhole ? bytes : damaged();
  };
}

async function bytesAt(
  zip: Sliceable,
  at: number,
  length: number,
): Promise<Uint8Array> {
  return new Uint8Array(await zip.slice(at, at + length).arrayBuffer());
}

function damaged(): never {
  throw new Unreadable(
    "The ZIP is damaged or cut short. Download or make it again.",
  );
}

/** zip.js would read this in the machine's zone, which may not be the writer's. */
function dosTime(bits: number): string {
  const two = (value: number) => String(value).padStart(2, "0");
  const day = [1980 + (bits >>> 25), bits >> 21 & 15, bits >> 16 & 31];
  const clock = [bits >> 11 & 31, bits >> 5 & 63, (bits & 31) * 2];
  return `${day.map(two).join("-")} ${clock.map(two).join(":")}`;
}
