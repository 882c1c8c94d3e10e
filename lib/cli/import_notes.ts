import { plural } from "@/lib/record/numbers.ts";
import type { ImportOptions, ImportReading } from "@/lib/transfer/import.ts";
import type { Terminal } from "./terminal.ts";

/** Says what the page's preview would: each choice that was made, and its flag. */
export function describeReading(
  { notices, problems, ambiguous }: ImportReading,
  { keepWhole, skipUndated }: Partial<ImportOptions>,
  terminal: Terminal,
): void {
  function list<Notice extends { source: string }>(
    all: Notice[],
    describe: (notice: Notice) => string,
    hint?: string,
  ): void {
    for (const one of all) terminal.remark(`${one.source}: ${describe(one)}`);
    if (hint && all.length > 0) terminal.note(hint);
  }

  list(notices.skipped, ({ reason }) => `Skipped: ${reason}.`);
  list(
    notices.encodings,
    ({ encoding, sample }) => `Read as ${encoding}: "${sample}"`,
    "If those letters are wrong, give the right --encoding.",
  );
  list(
    keepWhole ? [] : notices.diaries,
    ({ entries }) => `Split into ${plural(entries, "entry", "entries")}.`,
    "To keep each file as one record, give --keep-whole.",
  );
  list(
    notices.undated,
    ({ day }) =>
      skipUndated
        ? "Skipped: no date."
        : `It has no date, and takes its file's: ${day}.`,
    skipUndated ? undefined : "To leave such entries out, give --skip-undated.",
  );
  if (notices.matchedByLength > 0) {
    terminal.note(
      `The account is encrypted, so ${
        plural(notices.matchedByLength, "entry", "entries")
      } counted as already there by day and length alone. An import in the writer's browser compares the texts.`,
    );
  }
  for (const { source, message } of problems) {
    terminal.problem(`${source}: ${message}`);
  }
  if (ambiguous.length > 0) {
    terminal.note("Say which with --date-order day-first or month-first.");
  }
}
