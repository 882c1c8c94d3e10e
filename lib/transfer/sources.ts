/** Turns what the writer chose into a list of text files, opening each ZIP. */
import { AGE_FILE } from "./age_files.ts";
import { decodeText } from "./decode_text.ts";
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
  kind: TextFile["kind"] | "media" | "zip" | "other";
  size: number;
  /** Where it is known, and need not be guessed. */
  encoding?: string;
  modified: WrittenDate;
  read(): Promise<Uint8Array>;
}

/** A 750words file holds many entries; a JavaScript string, about 512 MB. */
const MAX_BYTES = { text: 64 * MEGABYTE, json: 500 * MEGABYTE };
/** Prose packs 3 to 1 and JSON 10 to 1. A ZIP far past that is a bomb. */
const MAX_UNPACKED = { ratio: 100, grace: 64 * MEGABYTE };

const EXTENSION = /\.([a-z][a-z\d]{0,9}|3gp)$/i;
const KINDS: [Source["kind"], RegExp][] = [
  ["text", /^(|md|markdown|mdown|mkd|txt|text)$/],
  ["json", /^json$/],
  ["zip", /^zip$/],
  ["media", /^(jpe?g|png|gif|hei[cf]|avif|webp|tiff?|bmp|svg|dng|pdf)$/],
  ["media", /^(mov|mp[34]|m4[av]|avi|mkv|webm|3gp|wav|aac|ogg|opus|flac|caf)$/],
];
const CLUTTER =
  /(^|\/)(\.[^./][^/]*|__MACOSX|Thumbs\.db|desktop\.ini|Icon\r)(\/|$)|\/$/i;

/** Whether a path is a folder, or something a system or an editor left there. */
export function isClutter(path: string): boolean {
  return CLUTTER.test(path);
}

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
  // Its folders do not count: the writer went into them on purpose.
  if (isClutter(baseName(name)) || AGE_FILE.test(name)) return [];
  // A download can lose its extension.
  const isZip = source.kind === "zip" || (!EXTENSION.test(name) &&
    String.fromCharCode(...await head(Math.min(4, blob.size))) ===
      "PK\x03\x04");
  return isZip ? sourcesInZip(blob, source) : [source];
}

async function sourcesInZip(blob: Sliceable, zip: Source): Promise<Source[]> {
  const files = (await listZip(blob)).filter(({ path }) =>
    !isClutter(path) && !AGE_FILE.test(path)
  );
  const sources = files
    .map(({ path, size, modified, read }) => ({
      path: `${zip.path}/${path}`,
      kind: kindOf(path),
      size,
      // JSON in a ZIP is as a program wrote it, which is always in UTF-8.
      encoding: kindOf(path) === "json" ? "utf-8" : undefined,
      read,
      get modified(): WrittenDate {
        // A ZIP made without times has the first day of its calendar.
        return modified < "1980-01-02" ? zip.modified : readDate(modified);
      },
    }));
  const unpacked = sources
    .filter(({ kind, size }) => isText(kind) && size <= MAX_BYTES[kind])
    .reduce((sum, { size }) => sum + size, 0);
  if (unpacked > MAX_UNPACKED.grace + MAX_UNPACKED.ratio * zip.size) {
    throw new Unreadable(
      `It would unpack to more than ${MAX_UNPACKED.ratio} times its size, which writing never does.`,
    );
  }
  return sources;
}

export async function openText(
  source: Source,
  encoding?: string,
): Promise<TextFile> {
  const { path, kind, size, modified } = source;
  if (!isText(kind)) {
    throw new Unreadable(
      kind === "zip"
        ? "It is a ZIP inside a ZIP. Import it by itself."
        : "Only .md, .txt, .json and .zip files can be imported.",
    );
  }
  if (size > MAX_BYTES[kind]) throw tooLarge(MAX_BYTES[kind]);
  const stem = baseName(path).replace(EXTENSION, "");
  const decoded = decodeText(await source.read(), encoding ?? source.encoding);
  if (decoded.text.includes("\0")) {
    throw new Unreadable("It is not a text file. If it is, save it as UTF-8.");
  }
  const text = decoded.text.replace(/\r\n?/g, "\n");
  return { ...decoded, text, path, stem, kind, modified };
}

function isText(kind: Source["kind"]): kind is TextFile["kind"] {
  return kind === "text" || kind === "json";
}

function kindOf(path: string): Source["kind"] {
  const extension = EXTENSION.exec(path)?.[1].toLowerCase() ?? "";
  return KINDS.find(([, pattern]) => pattern.test(extension))?.[0] ?? "other";
}

function baseName(path: string): string {
  return path.slice(
    Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1,
  );
}
