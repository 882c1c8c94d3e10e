/**
 * A list must not quote a record that calls for care, nor draw its holes. No
 * summary says which those are, so the device reads the texts and decides.
 *
 * @module
 */
import { recordCallsForCare } from "@/lib/care/mod.ts";
import type { ListedRecord } from "@/lib/record/listing.ts";
import { openingOf } from "@/lib/record/record.ts";
import { api } from "../api.ts";
import type { Account } from "../state.ts";

interface TextPage {
  sessions: { id: string; text: string }[];
  cursor: string | null;
}

/** Whether a list would show anything of this record but its figures. */
export function isTelling({ marks, title, snippet }: ListedRecord): boolean {
  return marks.length > 0 || Boolean(title || snippet);
}

/** The texts of up to a page of records, by id: as many as the server gives. */
export async function readTexts(
  account: Account,
  ids: string[],
  signal: AbortSignal,
): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  const query = new URLSearchParams({ ids: ids.join(), with: "text" });
  while (texts.size < ids.length) {
    const page = await api<TextPage>("GET", `/api/sessions?${query}`, {
      userId: account.id,
      signal,
    }).catch(() => undefined); // The list still shows, with no holes.
    for (const { id, text } of page?.sessions ?? []) texts.set(id, text);
    if (!page?.cursor) break;
    query.set("cursor", page.cursor);
  }
  return texts;
}

/** The record as a list may show it. A text that could not be read is undefined. */
export function withDiscretion<Listed extends ListedRecord>(
  record: Listed,
  text: string | undefined,
): Listed & { opening?: string } {
  const { before = "", match = "", after = "" } = record.snippet ?? {};
  if (recordCallsForCare({ ...record, text: text ?? before + match + after })) {
    return { ...record, marks: [], title: undefined, snippet: undefined };
  }
  return text === undefined
    ? { ...record, marks: [] }
    : { ...record, opening: openingOf(text) };
}
