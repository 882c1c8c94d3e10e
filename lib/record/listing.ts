/** Lists of records, made the same way on the device and on the server. */
import type { RecordSummary } from "./record.ts";
import type { Matcher, Snippet } from "./search.ts";

/** A record in a list. In a search it has the words that matched. */
export interface ListedRecord extends RecordSummary {
  snippet?: Snippet;
}

export interface RecordPage {
  sessions: ListedRecord[];
  /** Null once every record has been read. */
  cursor: string | null;
}

/** The most records that one request lists, or asks after by id. */
export const MAX_LISTED_RECORDS = 100;

/** The record as a list shows it, if it matches. Only a search reads its text. */
export async function listed(
  summary: RecordSummary,
  match: Matcher | undefined,
  readText: () => Promise<string | undefined>,
): Promise<ListedRecord | undefined> {
  if (!match) return summary;
  const text = await readText();
  const snippet = text === undefined ? text : match(text, summary.title);
  return snippet && { ...summary, snippet };
}

export function newestFirst(a: RecordSummary, b: RecordSummary): number {
  return b.created_at - a.created_at || (a.id < b.id ? 1 : -1);
}
