/**
 * A list must not quote a record that calls for care, nor draw its holes. No
 * summary says which those are, so the device reads the texts and decides.
 *
 * @module
 */
import { recordCallsForCare } from "@/lib/care/mod.ts";
import type { ListedRecord } from "@/lib/record/listing.ts";
import { openingOf } from "@/lib/record/record.ts";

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
