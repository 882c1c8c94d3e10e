/**
 * A list must not quote a record that calls for care, nor draw its holes. No
 * summary says which those are, so the device reads the texts and decides.
 *
 * @module
 */
import { excerptsOf } from "@/lib/care/mod.ts";
import type { ListedRecord } from "@/lib/record/listing.ts";

/** The record as a list may show it. A text that could not be read is undefined. */
export function withDiscretion<Listed extends ListedRecord>(
  record: Listed,
  text: string | undefined,
): Listed & { opening?: string } {
  const { before = "", match = "", after = "" } = record.snippet ?? {};
  const { callsForCare, title, opening, snippet } = excerptsOf({
    ...record,
    text: text ?? before + match + after,
  });
  if (text === undefined || callsForCare) {
    return { ...record, marks: [], title, snippet };
  }
  return { ...record, title, snippet, opening };
}
