/**
 * Keeps the sentences that care withholds out of every reflection and review.
 * They are blanked before the text is read, so no finder can pick one, or build
 * a title from its words. A placeholder stays at each end, so that a finding
 * about that very place, such as a pause or the last line, can be told and
 * dropped. Otherwise it would describe the sentence beside it.
 *
 * @module
 */
import { type Span, withhold } from "@/lib/care/mod.ts";

/** A numeral that nobody types: it reads as a word, but never as a name or noun. */
const PLACEHOLDER = "↉";

/** The text without those sentences. All else keeps its offset. */
export function blanked(text: string, spans?: Span[]): string {
  return withhold(
    text,
    ({ length }) =>
      length < 5
        ? PLACEHOLDER.padEnd(length, ".")
        : `${PLACEHOLDER.padEnd(length - 2)}${PLACEHOLDER}.`,
    spans,
  );
}

/** Whether a quotation, or a whole finding, is free of blanked sentences. */
export function isWhole(said: string | object): boolean {
  return !JSON.stringify(said).includes(PLACEHOLDER);
}
