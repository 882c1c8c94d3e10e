/** Turns what the writer chose into a list of text files, opening each ZIP. */
import { AGE_FILE } from "./age_files.ts";
import { decodeText } from "./decode_text.ts";
import {
  EXTENSION,
  type FileKind,
  isClutter,
  kindOf,
  maxBytesOf,
  wayIn,
} from "./file_kinds.ts";
import type { TextFile } from "./formats/format.ts";
import { MEGABYTE, tooLarge, Unreadable } from "./problem.ts";
import { dateAt, readDate, type WrittenDate } from "./written_date.ts";
import { listZip, type Sliceable } from "./zip_reader.ts";

export interface ImportFile {
  name: string;
  blob: Sliceable;
  modifiedAt: number;
}

export interface Source {
  path: string;
  kind: FileKind;
  size: number;
  /** Set where the encoding is known, and need not be guessed. */
  encoding?: string;
  modified: WrittenDate;
  read(): Promise<Uint8Array>;
}

/** Prose packs 3 to 1 and JSON 10 to 1. A ZIP far past that is a bomb. */
const MAX_UNPACKED = { ratio: 100, grace: 64 * MEGABYTE };
/** Notion wraps its export in a second ZIP. */
const NOTION_PART = /(^|\/)Export(Block)?-[\da-f-]{36}-Part-\d+\.zip$/i;
/** A journal of jrnl may have any extension. It starts with a stamp. */
const JRNL_START = /^\s*\[\d{4}-\d\d-\d\d \d\d?:\d\d(:\d\d)?( [AP]M)?\] /i;

export async function sourcesIn(file: ImportFile): Promise<Source[]> {
  const { name, blob, modifiedAt } = file;
  const head = async (length: number) =>
    new Uint8Array(await blob.slice(0, length).arrayBuffer());
  const source: Source = {
    path: name,
    kind: kindOf(name),
    size: blob.size,
    modified: dateAt(modifiedAt),
    read: () => head(blob.size),
  };
  // A hidden folder in its path does not count: the writer chose it on purpose.
  if (isClutter(baseName(name)) || AGE_FILE.test(name)) return [];
  // A download can lose its extension.
  const isZip = source.kind === "zip" || (!EXTENSION.test(name) &&
    String.fromCharCode(...await head(Math.min(4, blob.size))) ===
      "PK\x03\x04");
  if (!isZip) return [source];
  const limit = MAX_UNPACKED.grace + MAX_UNPACKED.ratio * source.size;
  let unpacked = 0;
  const sources: Source[] = [];
  for await (const inner of unwrapped(await sourcesInZip(blob, source))) {
    const { kind, size } = inner;
    if (kind !== "not writing" && size <= maxBytesOf(kind)) unpacked += size;
    if (unpacked > limit) {
      throw new Unreadable(
        `It would unpack to more than ${MAX_UNPACKED.ratio} times its size, which writing never does.`,
      );
    }
    if (!NOTION_PART.test(inner.path)) sources.push(inner);
  }
  return sources;
}

/** Each source, and after each of Notion's inner ZIPs the files in it. */
async function* unwrapped(sources: Source[]): AsyncGenerator<Source> {
  for (const source of sources) {
    yield source;
    if (!NOTION_PART.test(source.path)) continue;
    const blob = new Blob([await readWhole(source) as BufferSource]);
    yield* await sourcesInZip(blob, source);
  }
}

async function sourcesInZip(
  blob: Sliceable,
  zip: Source,
): Promise<Source[]> {
  return (await listZip(blob))
    .filter(({ path }) => !isClutter(path) && !AGE_FILE.test(path))
    .map(({ path: inner, size, modified, read }) => {
      const path = `${zip.path}/${inner}`;
      const kind = kindOf(path);
      return {
        path,
        kind,
        size,
        // JSON in a ZIP is as a program wrote it, which is always in UTF-8.
        encoding: kind === "json" ? "utf-8" : undefined,
        read,
        get modified(): WrittenDate {
          // A ZIP made without times has the first day of its calendar.
          return modified < "1980-01-02" ? zip.modified : readDate(modified);
        },
      };
    });
}

function readWhole({ kind, size, read }: Source): Promise<Uint8Array> {
  if (size > maxBytesOf(kind)) throw tooLarge(maxBytesOf(kind));
  return read();
}

export async function openText(
  source: Source,
  chosenEncoding?: string,
): Promise<TextFile> {
  const { path, kind, modified } = source;
  if (kind === "zip") {
    throw new Unreadable("It is a ZIP inside a ZIP. Import it by itself.");
  }
  if (kind === "not writing" || (kind === "other" && !await isJrnl(source))) {
    throw new Unreadable(wayIn(path));
  }
  const bytes = await readWhole(source);
  const { text, encoding } = kind === "word"
    ? {
      text: await (await import("./word_file.ts")).wordText(bytes),
      encoding: "utf-8",
    }
    : decodeText(bytes, chosenEncoding ?? source.encoding);
  if (text.includes("\0")) {
    throw new Unreadable("It is not a text file. If it is, save it as UTF-8.");
  }
  return {
    path,
    stem: baseName(path).replace(EXTENSION, ""),
    kind: kind === "word" || kind === "other" ? "text" : kind,
    modified,
    text: text.replace(/\r\n?/g, "\n"),
    encoding,
  };
}

async function isJrnl({ size, read }: Source): Promise<boolean> {
  return size <= maxBytesOf("text") &&
    JRNL_START.test(decodeText((await read()).subarray(0, 100)).text);
}

function baseName(path: string): string {
  return path.slice(
    Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1,
  );
}
