/** The options of an import, and what it finds before anything is stored. */
import type { AnnotatedRecord } from "@/lib/record/record.ts";
import type { ImportClock } from "./entry_record.ts";
import type { ExportedPiece, ExportedWeapon } from "./export.ts";
import type { StoredRecord } from "./known.ts";
import type { Problem } from "./problem.ts";
import type { DateOrder } from "./written_date.ts";

export interface ImportOptions extends ImportClock {
  /** How to read a date such as 01/02/2024. */
  dateOrder?: DateOrder;
  /** Keeps a file with many dated entries as one record. */
  keepWhole?: boolean;
  /** Leaves out an entry with no date, which otherwise takes its file's. */
  skipUndated?: boolean;
  /** The encoding of the file at a path, where the writer has named one. */
  encodingOf?: (path: string) => string | undefined;
  /** Every record that the writer has, so that none is added again. */
  stored?: () => AsyncIterable<StoredRecord> | Iterable<StoredRecord>;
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
  /** Those that are new to the writer, oldest first. */
  records: AnnotatedRecord[];
  /** Those that the writer has already, oldest first. */
  known: AnnotatedRecord[];
  /** Newest first. */
  weapons: ExportedWeapon[];
  pieces: ExportedPiece[];
  /** The hour at which the day ended in the exported account, if it had one. */
  dayEndsAt?: number;
  /** The exported goal for a day, in words. */
  dailyGoal?: number;
  problems: Problem[];
  /** Each of these is in `problems` too. */
  ambiguous: AmbiguousDate[];
  /** What the writer should know before agreeing. Each names its file or entry. */
  notices: {
    /** Media, an app's own data, copies, and entries with no words. */
    skipped: { source: string; reason: string }[];
    /** Entries with no date anywhere. `day` is their file's. */
    undated: { source: string; day: string }[];
    /** Files that hold many dated entries. */
    diaries: { source: string; entries: number }[];
    /** Files that are not Unicode, with the encoding that was guessed or chosen. */
    encodings: { source: string; encoding: string; sample: string }[];
    /** How many are in `known` only by day and length, as the stored text is encrypted. */
    matchedByLength: number;
  };
}
