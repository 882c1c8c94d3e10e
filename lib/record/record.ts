import { erasedCount, mending, type Rhythm } from "./rhythm.ts";

export const MODES = ["range", "practice", "import"] as const;
export type Mode = typeof MODES[number];

/** Safe in a URL's path, where `.` and `..` would mean something else. */
export const RECORD_ID = /^(?!\.\.?$)[\w.~-]{1,64}$/;
/** The most UTF-8 bytes in a record's text. */
export const MAX_TEXT_BYTES = 1024 * 1024;
/** The most characters in a title, an intention or an observation. */
export const MAX_LINE_LENGTH = 500;

/** A completed run: written once, never edited. Times are ms since the epoch. */
export interface WritingRecord {
  id: string;
  text: string;
  word_count: number;
  shots_fired: number;
  duration_seconds: number;
  target_seconds: number;
  weapon_name: string;
  mode: Mode;
  started_at: number;
  created_at: number;
  time_zone: string;
  /** The writer's own day when the run started, as `YYYY-MM-DD`. */
  day: string;
  title?: string;
  intention?: string;
  silence_seconds?: number;
  rhythm?: Rhythm;
}

/** A model's reading of a record, in Markdown. It is untrusted text. */
export interface ModelReflection {
  title: string;
  markdown: string;
  model: string;
}

/** A record with what is stored beside it. */
export interface AnnotatedRecord extends WritingRecord {
  observation?: string;
  reflection?: ModelReflection;
}

/** A shot as the sheet shows it. `mended` runs from 0 to 1. */
type Mark = [offset: number, erased: number, mended: number];

/** What a list shows of a record: no text, and enough to draw its target. */
export interface RecordSummary extends Omit<WritingRecord, "text" | "rhythm"> {
  character_count: number;
  erased_count: number;
  marks: Mark[];
}

/** A thumbnail cannot show more holes than this. */
const SUMMARY_MARKS = 24;

export function marksOf(rhythm: Rhythm | undefined): Mark[] {
  if (!rhythm) return [];
  const mended = mending(rhythm);
  return rhythm.shots.map((
    [, offset, erased],
    i,
  ) => [offset, erased, Math.round(mended[i] * 100) / 100]);
}

export function summarize(record: AnnotatedRecord): RecordSummary {
  const { text, rhythm, observation: _, reflection: __, ...fields } = record;
  const marks = marksOf(rhythm);
  const step = Math.ceil(marks.length / SUMMARY_MARKS);
  return {
    ...fields,
    character_count: text.length,
    erased_count: erasedCount(rhythm),
    marks: marks.filter((_, i) => i % step === 0),
  };
}
