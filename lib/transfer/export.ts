/** The export: one ZIP, with a Markdown file per record and one JSON file. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { EXPORT_VERSION, markdownPath, toMarkdown } from "./markdown_file.ts";
import { writeZip, type ZipInput } from "./zip_writer.ts";

export const JSON_FILE = "firewriter.json";

export interface ExportedWeapon {
  name: string;
  shot: object;
}

interface ExportSource {
  exportedAt: number;
  /** Written as it is given. A guest has none. */
  account: { email: string } | null;
  /** Newest first; the first is the active one. */
  weapons: ExportedWeapon[];
  /** Called twice, once for each form, so that no record waits in memory. */
  records: () => AsyncIterable<AnnotatedRecord> | Iterable<AnnotatedRecord>;
}

/** Streams the ZIP. A record is read only when the reader is ready for it. */
export function exportZip(source: ExportSource): ReadableStream<Uint8Array> {
  return writeZip(exportFiles(source));
}

export function exportFileName(exportedAt: number): string {
  return `firewriter-${new Date(exportedAt).toISOString().slice(0, 10)}.zip`;
}

async function* exportFiles(source: ExportSource): AsyncGenerator<ZipInput> {
  yield {
    name: JSON_FILE,
    modifiedAt: source.exportedAt,
    text: jsonPieces(source),
  };
  const uses = new Map<string, number>();
  for await (const record of source.records()) {
    const path = markdownPath(record);
    const use = (uses.get(path) ?? 0) + 1;
    uses.set(path, use);
    yield {
      name: markdownPath(record, use),
      modifiedAt: record.created_at,
      text: toMarkdown(record),
    };
  }
}

/** One JSON document, with a record on each line. */
async function* jsonPieces(source: ExportSource): AsyncGenerator<string> {
  const head = JSON.stringify({
    format: "firewriter",
    version: EXPORT_VERSION,
    exported_at: source.exportedAt,
    account: source.account,
    weapons: source.weapons,
  });
  yield `${head.slice(0, -1)},"records":[`;
  let separator = "\n";
  for await (const record of source.records()) {
    yield separator + JSON.stringify(record);
    separator = ",\n";
  }
  yield "\n]}\n";
}
