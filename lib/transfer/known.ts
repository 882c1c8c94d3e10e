/**
 * Finds which records of an import the writer has already. Firewriter's own
 * records are known by their id. An entry from another tool gets a random id,
 * which reveals nothing of its text, so it is known by its day and text.
 *
 * @module
 */
import { normalize } from "@/lib/record/normalize.ts";
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { withoutHiddenMarkup } from "./hidden_markup.ts";

/** A record that the writer has. An encrypted one has no text, only counts. */
export type StoredRecord = Pick<
  AnnotatedRecord,
  | "id"
  | "mode"
  | "day"
  | "started_at"
  | "title"
  | "text"
  | "word_count"
  | "character_count"
>;

/** A record that an import would add. */
export interface Candidate {
  record: AnnotatedRecord;
  /** It comes from Firewriter's own export, and keeps its id. */
  isOwn?: boolean;
  /** Its day is only its file's, which changes when the file is copied. */
  isUndated?: boolean;
  /** The comparable text of the whole file that it was split from. */
  wholeText?: string;
}

export interface Matches {
  known: Set<Candidate>;
  /** Our own records whose id is stored with another text. */
  edited: Set<Candidate>;
  /** How many of `known` were matched to an encrypted record, by day and length. */
  byLength: number;
}

/** The text without the differences that saving a file again can make. */
export function comparable(text: string): string {
  return normalize(withoutHiddenMarkup(text).toWellFormed()).replace(
    /\s{2,}|[^\S ]/g,
    " ",
  ).trim();
}

/** A stored record stands for one entry at most, or for one whole file. */
export async function findKnown(
  candidates: Candidate[],
  stored: AsyncIterable<StoredRecord> | Iterable<StoredRecord>,
): Promise<Matches> {
  const own = candidates.filter(({ isOwn }) => isOwn);
  const entries = candidates.filter(({ isOwn }) => !isOwn);
  const byId = new Map(own.map((one) => [one.record.id, one]));
  const byDay = Map.groupBy(entries, ({ record }) => record.day);
  // One moment falls on different days when it is imported in different zones.
  const byMoment = Map.groupBy(entries, ({ record }) => record.started_at);
  const byFile = Map.groupBy(entries, ({ wholeText }) => wholeText);
  const texts = new Map<Candidate, string>();
  const textOf = (entry: Candidate): string =>
    texts.get(entry) ??
      texts.set(entry, comparable(entry.record.text)).get(entry)!;
  const undated = Map.groupBy(entries.filter((one) => one.isUndated), textOf);

  const known = new Set<Candidate>();
  const edited = new Set<Candidate>();
  let byLength = 0;
  for await (const record of stored) {
    const twin = byId.get(record.id);
    if (twin) {
      const isSame = isSameOrEncrypted(twin.record.text, record.text);
      (isSame ? known : edited).add(twin);
      continue;
    }
    const text = comparable(record.text);
    for (const entry of byFile.get(text) ?? []) known.add(entry);
    const same = [
      ...byDay.get(record.day) ?? [],
      ...byMoment.get(record.started_at) ?? [],
      ...undated.get(text) ?? [],
    ].filter((entry) =>
      !known.has(entry) &&
      (record.text
        ? textOf(entry) === text
        : isImportOfLength(record, entry.record))
    );
    if (same.length === 0) continue;
    known.add(same.find((one) => one.record.title === record.title) ?? same[0]);
    if (!record.text) byLength++;
  }
  return { known, edited, byLength };
}

function isSameOrEncrypted(a: string, b: string): boolean {
  return !a || !b || a.toWellFormed() === b.toWellFormed();
}

/** A length is weak evidence, so a record that was typed here never matches. */
function isImportOfLength(
  stored: StoredRecord,
  { word_count, text }: AnnotatedRecord,
): boolean {
  return stored.mode === "import" && stored.word_count === word_count &&
    stored.character_count === text.length;
}
