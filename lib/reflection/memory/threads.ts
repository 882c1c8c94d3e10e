/** A name that keeps coming back. */
import type { Analysis, Finding } from "../analysis.ts";
import { trackSubject } from "../text/identity.ts";
import { bestPlace } from "../text/lines.ts";
import { number } from "../wording.ts";
import {
  countOf,
  type DatedProse,
  lineOf,
  MAX_FOLLOWED,
  sharedSubjects,
  threadOf,
} from "./entry.ts";
import {
  heaviest,
  LONG_ENTRY,
  MILESTONES,
  type Present,
  shareOf,
  sourceOf,
} from "./past.ts";

/** After this many records without it, a subject has not kept coming. */
const LONG_AWAY = 8;
/** One for each milestone, so that none is asked twice. */
const QUESTIONS = [
  (name: string, date: string) =>
    `What do you know about ${name} now that you did not on ${date}?`,
  (name: string, date: string) =>
    `What have you still not written about ${name}, in all the pages since ${date}?`,
  (name: string, date: string) =>
    `What has changed about ${name} since ${date}?`,
  (name: string, date: string) =>
    `What would these pages have been about since ${date}, without ${name}?`,
];

function keepsComing(
  { analysis, past, thread, places }: Present,
): Finding | undefined {
  const { label, stems, mentions } = thread;
  const first = mentions.at(-1);
  if (!first || mentions.length < 2 || mentions[0].index >= LONG_AWAY) {
    return undefined;
  }
  const [count, span] = [mentions.length + 1, first.index + 2];
  if (
    count / span < 0.3
  ) return undefined;
  const before = past.length - first.index - 1;
  const hasArrived = before >= Math.max(5, span / 2);
  // Someone who is in every record is not worth pointing out.
  const milestone = hasArrived || (past.length < 10 && count === MILESTONES[0])
    ? MILESTONES.indexOf(count)
    : -1;
  const total = countOf(thread) + places.length;
  // Three long entries in one week are one story, which its writer knows.
  const isMinor = analysis.words.length > LONG_ENTRY &&
    (places.length < 2 || total < 5 || span < 7);
  if (milestone < 0 || isMinor) return undefined;
  const source = sourceOf(first.entry, analysis);
  const at = bestPlace(analysis, places);
  return {
    weight: 1.3 + (hasArrived ? 0.3 : 0) +
      Math.min(0.3, total * 0.02),
    paragraph: `“${label}” is in ${
      shareOf(count, span)
    } from ${source.date} to this one${
      hasArrived ? `, and in none of the ${number(before)} before` : ""
    }. That day you wrote ${lineOf(first)} Here you write ${
      analysis.quote.around(at)
    }`,
    question: QUESTIONS[milestone](`“${label}”`, source.date),
    isAskedOnce: true,
    at: [at],
    subject: stems.join(" "),
    source,
  };
}

export function recurringSubject(
  analysis: Analysis,
  past: DatedProse[],
): Finding | undefined {
  const subjects = [
    ...analysis.subjects.filter(({ kind }) => kind === "name").slice(
      0,
      MAX_FOLLOWED,
    ),
    ...sharedSubjects(past).filter(({ kind }) => kind === "name"),
  ];
  const present: Present[] = [];
  for (
    const subject of new Map(subjects.map((one) => [one.stems.join(" "), one]))
      .values()
  ) {
    const [places, ...earlier] = trackSubject(subject, [analysis, ...past]) ??
      [];
    if (!places?.length) continue;
    const thread = threadOf(subject, past, earlier);
    present.push({ analysis, past, thread, places });
  }
  return heaviest(present.map(keepsComing));
}
