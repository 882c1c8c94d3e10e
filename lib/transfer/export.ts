/** The export: one ZIP, with a Markdown file per record and per piece, and one JSON file. */
import type { Keys } from "@/lib/encryption/shapes.ts";
import type { PieceName } from "@/lib/record/pieces.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { ageFiles, keyFiles } from "./age_files.ts";
import { EXPORT_VERSION, markdownPath, toMarkdown } from "./markdown_file.ts";
import { type Member, pieceFiles } from "./piece_files.ts";
import { writeZip, type ZipInput } from "./zip_writer.ts";

const JSON_FILE = "firewriter.json";
/** Not `.txt`, so that an import does not take it for an entry. */
const DAMAGED_FILE = "DAMAGED.log";

export interface ExportedWeapon {
  name: string;
  shot: object;
}

export type ExportedPiece = Omit<PieceName, "named_at">;

interface ExportSource {
  exportedAt: number;
  /** Written as it is given. A guest has none. */
  account:
    | { id?: string; email: string; day_ends_at?: number; encryption?: Keys }
    | null;
  /** Newest first; the first is the active one. */
  weapons: ExportedWeapon[];
  /** The names and goals of pieces. Their records say which piece they are in. */
  pieces?: ExportedPiece[];
  dailyGoal?: number | null;
  /** What could not be read, and so is missing from the export, a phrase for each. */
  damaged?: string[];
  /** The export fails unless `records` gives this many, both times. */
  recordCount: number;
  /** Called twice, once for each form, so that no record waits in memory. */
  records: () => Records;
  /** Reads a record again, for its piece's file. Undefined if it has gone. */
  record: (id: string) => Promise<AnnotatedRecord | undefined>;
}

type Records = AsyncIterable<AnnotatedRecord> | Iterable<AnnotatedRecord>;

export class ExportCutShort extends Error {
  override name = "ExportCutShort";
  override message =
    "Records were deleted while the export was being made. Export again.";
}

/** The records with these ids: one that is written meanwhile waits for the next export. */
export function only(
  ids: Set<string>,
  records: () => Records,
): Pick<ExportSource, "recordCount" | "records"> {
  return {
    recordCount: ids.size,
    async *records() {
      for await (const record of records()) {
        if (ids.has(record.id)) yield record;
      }
    },
  };
}

/** Streams the whole ZIP, or fails. A record is read only when the reader is ready. */
export function exportZip(source: ExportSource): ReadableStream<Uint8Array> {
  return writeZip(exportFiles(source));
}

/** `firewriter-2026-03-14-073015.zip`, in UTC, so that a day's exports differ. */
export function exportFileName(exportedAt: number): string {
  const [day, time] = new Date(exportedAt).toISOString().split(/[T.]/);
  return `firewriter-${day}-${time.replaceAll(":", "")}.zip`;
}

async function* exportFiles(source: ExportSource): AsyncGenerator<ZipInput> {
  yield {
    name: JSON_FILE,
    modifiedAt: source.exportedAt,
    text: jsonPieces(source),
  };
  if (source.damaged?.length) yield damageNotice(source);
  yield* keyFiles(source.account?.encryption, source.exportedAt);
  const uses = new Map<string, number>();
  const members: Member[] = [];
  for await (const record of everyRecord(source)) {
    const { id, piece_id, created_at, word_count, encrypted } = record;
    members.push({
      id,
      piece_id,
      created_at,
      word_count,
      isEncrypted: !!encrypted,
    });
    yield* ageFiles(record);
    if (record.encrypted) continue;
    const path = markdownPath(record);
    const use = (uses.get(path) ?? 0) + 1;
    uses.set(path, use);
    yield {
      name: markdownPath(record, use),
      modifiedAt: record.created_at,
      text: toMarkdown(record),
    };
  }
  yield* pieceFiles(members, source.pieces ?? [], async (id) => {
    const record = await source.record(id);
    if (!record || record.encrypted) throw new ExportCutShort();
    return record.text;
  });
}

function damageNotice({ damaged = [], exportedAt }: ExportSource): ZipInput {
  const text = [
    "This export lacks what was damaged on the server:",
    ...damaged.map((what) => `- ${what}`),
    "",
  ].join("\n");
  return { name: DAMAGED_FILE, modifiedAt: exportedAt, text };
}

async function* everyRecord(
  source: ExportSource,
): AsyncGenerator<AnnotatedRecord> {
  let count = 0;
  for await (const record of source.records()) {
    count++;
    yield record;
  }
  if (count !== source.recordCount) throw new ExportCutShort();
}

/** One JSON document, with a record on each line. */
async function* jsonPieces(source: ExportSource): AsyncGenerator<string> {
  const head = JSON.stringify({
    format: "firewriter",
    version: EXPORT_VERSION,
    exported_at: source.exportedAt,
    account: source.account,
    weapons: source.weapons,
    pieces: source.pieces,
    daily_goal_words: source.dailyGoal ?? undefined,
    ...source.damaged?.length && { damaged: source.damaged },
    record_count: source.recordCount,
  });
  yield `${head.slice(0, -1)},"records":[`;
  let separator = "\n";
  for await (const record of everyRecord(source)) {
    yield separator + JSON.stringify(record);
    separator = ",\n";
  }
  yield "\n]}\n";
}
