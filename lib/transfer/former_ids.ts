/**
 * An id is made from the text, so it changes with the encoding that is guessed.
 * An entry that release 1.0.0 read in another one must still not arrive twice.
 */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import type { ImportOptions, ImportReading } from "./reading.ts";

/** Release 1.0.0 read every 8-bit file as one of these. */
const FORMER_ENCODINGS = ["windows-1252", "utf-8"];

/** What is the same in an entry, whichever of those it is read in. */
function outlineOf({ started_at, text }: AnnotatedRecord): string {
  return `${started_at} ${text.replace(/[^!-~]/g, "")}`;
}

/** Gives each record that the writer has in a former reading the id of that one. */
export async function keepFormerIds(
  { records, notices }: ImportReading,
  { encodingOf, findKnown }: ImportOptions,
  readAgain: (changes: Partial<ImportOptions>) => Promise<ImportReading>,
): Promise<void> {
  const guessed = new Set(
    notices.encodings.map(({ source }) => source)
      .filter((path) => !encodingOf?.(path)),
  );
  if (guessed.size === 0) return;
  const ids = new Set(records.map(({ id }) => id));
  const byOutline = Map.groupBy(records, outlineOf);
  for (const encoding of FORMER_ENCODINGS) {
    const former = await readAgain({
      encodingOf: (path) => guessed.has(path) ? encoding : encodingOf?.(path),
      onProgress: undefined,
    });
    const changed = former.records.filter(({ id }) => !ids.has(id));
    const known = new Set(await findKnown?.(changed.map(({ id }) => id)));
    for (const record of changed.filter(({ id }) => known.has(id))) {
      const same = byOutline.get(outlineOf(record))?.shift();
      if (same) same.id = record.id;
    }
  }
}
