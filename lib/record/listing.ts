/** Records as lists show them. */
import type { EncryptedFiles, RecordSummary } from "./record.ts";
import type { Matcher, Snippet } from "./search.ts";

/** A record in a list. In a search it has the words that matched. */
export interface ListedRecord extends RecordSummary, EncryptedFiles {
  snippet?: Snippet;
  /**
   * These fields, or their encrypted files, are included only if the request
   * asks for them.
   */
  opening?: string;
  text?: string;
  observation?: string;
}

export interface RecordPage {
  sessions: ListedRecord[];
  /** Null once every record has been read. */
  cursor: string | null;
  /** The ids of records that could not be read, if the page met any. */
  damaged?: string[];
}

/** The record as a list shows it. In a search, only if it matches. */
export function listed(
  summary: RecordSummary,
  text: string,
  match?: Matcher,
): ListedRecord | undefined {
  if (!match) return summary;
  const snippet = match(text, summary.title);
  return snippet && { ...summary, snippet };
}
