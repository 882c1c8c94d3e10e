/** Reads a ZIP by its directory, so a journal's gigabytes of video are never loaded. */
import {
  type FileEntry,
  Reader,
  Uint8ArrayWriter,
  ZipReader,
} from "@zip.js/zip.js/lib/zip-core-custom.js";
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
const [STORED, DEFLATED] = [0, 8];

export async function listZip(zip: Sliceable): Promise<ZippedFile[]> {
  const source = Object.assign(new Reader(zip), {
    size: zip.size,
    readUint8Array: async (at: number, length: number) =>
      new Uint8Array(await zip.slice(at, at + length).arrayBuffer()),
  });
  // No name is ever used as a path, and each file is held to its checksum.
  const reader = new ZipReader(source, { strictness: "tolerant" });
  const entries: ZippedFile[] = [];
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      if (entry.directory) continue;
      const count = entries.push({
        path: entry.filename.replaceAll("\\", "/"),
        size: entry.uncompressedSize,
        modified: dosTime(Number(entry.rawLastModDate)),
        read: () => unpack(entry),
      });
      if (count > MAX_FILES) break;
    }
  } catch {
    damaged();
  }
  if (entries.length <= MAX_FILES) return entries;
  throw new Unreadable("The ZIP lists too many files. Import it in parts.");
}

function unpack(entry: FileEntry): Promise<Uint8Array> {
  const method = entry.compressionMethod;
  if (entry.encrypted) {
    throw new Unreadable("It is locked with a password. Unpack the ZIP first.");
  }
  if (method !== STORED && method !== DEFLATED) {
    throw new Unreadable(
      `It is packed with method ${method}, not deflate. Unpack the ZIP first.`,
    );
  }
  const options = { checkCrc32: true, useWebWorkers: false };
  return entry.getData(new Uint8ArrayWriter(), options).catch(damaged);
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
