/** Lists of records, made the same way on the device and on the server. */
import type { EncryptedFiles, RecordSummary } from "./record.ts";
import type { Matcher, Snippet } from "./search.ts";

/** A record in a list. In a search it has the words that matched. */
export interface ListedRecord extends RecordSummary, EncryptedFiles {
  snippet?: Snippet;
  /** These, or the files that hold them, come only if the request asks. */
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

/** The most records that one request lists, or asks after by id. */
export const MAX_LISTED_RECORDS = 100;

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
