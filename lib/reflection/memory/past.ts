import type { Analysis, Finding, Source } from "../analysis.ts";
import { counted, dateOf, number } from "../wording.ts";
import type { DatedProse, Thread } from "./entry.ts";

/** Looks at a run beside the records before it, which come newest first. */
export type Recollector = (
  analysis: Analysis,
  past: DatedProse[],
) => Finding | undefined;

/** A subject that the run has, with its thread through the records before. */
export interface Present {
  analysis: Analysis;
  past: DatedProse[];
  thread: Thread;
  places: number[];
}

/** What keeps coming is news at these counts, and not on every day between. */
export const MILESTONES = [3, 6, 12, 20];

/** Past this many words, an entry has much in it that it only passes by. */
export const LONG_ENTRY = 250;

/** An earlier record as a finding names it. */
export function sourceOf(
  { record: { id, day }, isQuotable }: DatedProse,
  { record }: Analysis,
): Source {
  return { id, day, date: dateOf(day, record.day), isQuotable };
}

/** The heaviest that may be said. Every finding of memory passes through here. */
export function heaviest(
  findings: (Finding | undefined)[],
): Finding | undefined {
  return findings.filter((finding) => finding !== undefined).sort((a, b) =>
    b.weight - a.weight
  )
    .find(({ source }) => source?.isQuotable() ?? true);
}

export function shareOf(count: number, span: number): string {
  return `${count === span ? "all" : `${number(count)} of the`} ${
    counted(span, "record")
  }`;
}
