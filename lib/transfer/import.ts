/**
 * Reads files into records, in the browser and on the command line alike. It
 * stores nothing, and bad input never throws: it comes back as a named problem.
 *
 * @module
 */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import { type Here, toRecord } from "./entry_record.ts";
import type { ExportedWeapon } from "./export.ts";
import type { Entry, Finding } from "./formats/format.ts";
import { findingsIn } from "./formats/mod.ts";
import { type Problem, quote, Unreadable } from "./problem.ts";
import {
  type ImportFile,
  openText,
  type Source,
  sourcesIn,
} from "./sources.ts";
import type { DateOrder } from "./written_date.ts";

export type { DateOrder, ImportFile, Problem };

export const MAX_IMPORT_ENTRIES = 50_000;

export interface ImportOptions extends Here {
  /** How to read a date such as 01/02/2024. */
  dateOrder?: DateOrder;
  /** The encoding of the file at a path, where the writer has named one. */
  encodingOf?: (path: string) => string | undefined;
  /** Called with the share done, from 0 to 1. */
  onProgress?: (share: number) => void;
  /** Stops the reading, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** An entry that was left out until `dateOrder` is given. */
export interface AmbiguousDate {
  source: string;
  date: string;
  days: Record<DateOrder, string>;
}

export interface ImportReading {
  /** Oldest first, each once. */
  records: AnnotatedRecord[];
  /** Newest first. */
  weapons: ExportedWeapon[];
  problems: Problem[];
  /** Each of these is in `problems` too. */
  ambiguous: AmbiguousDate[];
  /** Media files, and entries with no text. */
  skipped: number;
  /** Records dated by their file's time, for want of anything better. */
  undated: number;
}

class TooManyEntries extends Error {}

export async function readImport(
  files: ImportFile[],
  options: ImportOptions,
): Promise<ImportReading> {
  const reading: ImportReading = {
    records: [],
    weapons: [],
    problems: [],
    ambiguous: [],
    skipped: 0,
    undated: 0,
  };
  const names = files.length === 1 ? files[0].name : `${files.length} files`;
  const report = (share: number) => {
    options.signal?.throwIfAborted();
    options.onProgress?.(share);
  };
  try {
    // Everything is counted before the slow work starts, so a refusal is quick.
    const sources = await listSources(files, reading);
    const found = await readSources(
      sources,
      options,
      (share) => report(share / 2),
    );
    await collect(found, reading, options, (share) => report((1 + share) / 2));
  } catch (error) {
    if (!(error instanceof TooManyEntries)) throw error;
    reading.problems.push({
      source: names,
      message: `An import can hold ${
        MAX_IMPORT_ENTRIES.toLocaleString("en")
      } entries. Import it in parts.`,
    });
  }
  const { records, weapons, problems } = reading;
  if (records.length + weapons.length + problems.length === 0) {
    problems.push({ source: names, message: "No writing was found." });
  }
  return reading;
}

async function listSources(
  files: ImportFile[],
  reading: ImportReading,
): Promise<Source[]> {
  const lists: Source[][] = [];
  for (const file of files) {
    try {
      lists.push(await sourcesIn(file));
    } catch (error) {
      reading.problems.push(problemOf(file.name, error));
    }
  }
  const all = lists.flat();
  const sources = all.filter(({ kind }) => kind !== "media");
  reading.skipped += all.length - sources.length;
  const json = sources.filter(({ kind }) => kind === "json");
  const others = sources.filter(({ kind }) => kind !== "json");
  if (others.length > MAX_IMPORT_ENTRIES) throw new TooManyEntries();
  // Our JSON file says more than the Markdown beside it, so it goes first.
  return [...json, ...others];
}

/** Gives each file's findings. */
async function readSources(
  sources: Source[],
  { encodingOf }: ImportOptions,
  report: (share: number) => void,
): Promise<Finding[][]> {
  const found: Finding[][] = [];
  const twins = new Set<string | undefined>();
  const ids = new Set<string>();
  let count = 0;
  for (const [index, source] of sources.entries()) {
    report(index / sources.length);
    if (twins.has(source.path)) continue;
    const findings: Finding[] = [];
    try {
      for (
        const finding of findingsIn(
          await openText(source, encodingOf?.(source.path)),
        )
      ) {
        if ("record" in finding) {
          twins.add(finding.twin);
          if (ids.has(finding.record.id)) continue;
          ids.add(finding.record.id);
        }
        findings.push(finding);
        if (!("weapon" in finding) && ++count > MAX_IMPORT_ENTRIES) break;
      }
    } catch (error) {
      findings.push(problemOf(source.path, error));
    }
    if (count > MAX_IMPORT_ENTRIES) throw new TooManyEntries();
    found.push(findings);
  }
  return found;
}

async function collect(
  found: Finding[][],
  reading: ImportReading,
  options: ImportOptions,
  report: (share: number) => void,
): Promise<void> {
  const records = new Map<string, AnnotatedRecord>();
  const total = found.reduce((sum, { length }) => sum + length, 0);
  let done = 0;
  for (const findings of found) {
    const order = orderShownBy(findings) ?? options.dateOrder;
    for (const finding of findings) {
      report(++done / total);
      if ("message" in finding) reading.problems.push(finding);
      else if ("weapon" in finding) reading.weapons.push(finding.weapon);
      else if ("record" in finding) {
        records.set(finding.record.id, finding.record);
      } else if (!/\S/.test(finding.entry.text)) reading.skipped++;
      else {
        try {
          const day = chooseDay(finding, order, reading.ambiguous);
          const record = await toRecord(finding.entry, day, options);
          if (records.has(record.id)) continue;
          records.set(record.id, record);
          if (finding.entry.isUndated) reading.undated++;
        } catch (error) {
          reading.problems.push(problemOf(finding.source, error));
        }
      }
    }
  }
  reading.records = [...records.values()]
    .sort((a, b) => a.started_at - b.started_at);
}

/** A file with 13/02/2024 in it, and nothing to the contrary, is day-first. */
function orderShownBy(findings: Finding[]): DateOrder | undefined {
  const orders = new Set(findings.flatMap((finding) => {
    const readings = "entry" in finding ? finding.entry.date.readings : [];
    return readings.length === 1 ? readings[0].order ?? [] : [];
  }));
  return orders.size === 1 ? [...orders][0] : undefined;
}

function chooseDay(
  { source, entry: { date } }: { source: string; entry: Entry },
  order: DateOrder | undefined,
  ambiguous: AmbiguousDate[],
): string {
  const [first, second] = date.readings;
  const itsDate = `Its date, ${quote(date.written)},`;
  if (!first) {
    throw new Unreadable(`${itsDate} cannot be read. Write it as YYYY-MM-DD.`);
  }
  if (!second) return first.day;
  const days = { "day-first": first.day, "month-first": second.day };
  if (order) return days[order];
  ambiguous.push({ source, date: date.written, days });
  throw new Unreadable(
    `${itsDate} could be ${first.day} (day first) or ${second.day} (month first).`,
  );
}

/** Other errors are the system's, as when a file is moved after it was chosen. */
function problemOf(source: string, error: unknown): Problem {
  const { message } = error as Error;
  return {
    source,
    message: error instanceof Unreadable
      ? message
      : `It could not be read: ${message}`,
  };
}
