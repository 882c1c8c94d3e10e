/** A sentence is looked for no farther away than this, in either direction. */
const REACH = 300;

/** The sentence that holds the character before `offset`. */
export function sentenceAt(text: string, offset: number): string {
  // Text that was later erased leaves offsets beyond the end.
  offset = Math.min(offset, text.length);
  const start = Math.max(0, offset - REACH);
  const nearby = text.slice(start, offset + REACH);
  const place = Math.min(nearby.trimEnd().length, Math.max(1, offset - start)) -
    1;
  const sentences = new Intl.Segmenter("en", { granularity: "sentence" })
    .segment(nearby);
  // A blank line is a sentence to the segmenter, so step back over it.
  const written = nearby.slice(0, place + 1).trimEnd().length - 1;
  return sentences.containing(Math.max(0, written))?.segment.trim() ?? "";
}
