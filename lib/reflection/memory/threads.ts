/** A name or thing that keeps coming back, is back after long, or has stopped. */
import type { Analysis, Finding } from "../analysis.ts";
import { hasOtherName, trackSubject } from "../text/identity.ts";
import { bestPlace } from "../text/lines.ts";
import { counted, number } from "../wording.ts";
import { companyOf } from "./company.ts";
import {
  countOf,
  type DatedProse,
  isMostlyNoun,
  lineOf,
  MAX_FOLLOWED,
  mayHaveDied,
  sharedSubjects,
  type Thread,
  threadOf,
} from "./entry.ts";
import {
  FIRST_RECORDS,
  heaviest,
  LONG_ENTRY,
  MILESTONES,
  type Present,
  shareOf,
  sourceOf,
} from "./past.ts";

/** A name's absence is worth mentioning after this many records. */
const GAP = 6;

/** A name's return is worth mentioning after this many records without it. */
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

/** Any noun turns up now and then. It is a subject where it is dwelt on. */
function isDweltOn({ thread, places }: Present): boolean {
  const { kind, mentions } = thread;
  return kind === "name" ||
    (places.length > 1 && countOf(thread) >= mentions.length * 2) ||
    // In a short entry, one mention is enough to count.
    mentions.every(({ entry }) => entry.words.length < 200);
}

function keepsComing(
  { analysis, past, thread, places }: Present,
): Finding | undefined {
  const { label, kind, stems, mentions } = thread;
  const first = mentions.at(-1);
  if (!first || mentions.length < 2 || mentions[0].index >= LONG_AWAY) {
    return undefined;
  }
  const [count, span] = [mentions.length + 1, first.index + 2];
  if (
    count / span < (kind === "name" ? 0.3 : 0.6)
  ) return undefined;
  const before = past.length - first.index - 1;
  const hasArrived = before >= Math.max(5, span / 2);
  const isFirstWeek = past.length <= FIRST_RECORDS;
  // Someone who is in every record is not worth pointing out.
  const milestone = hasArrived || past.length < 10
    ? MILESTONES.indexOf(count)
    : -1;
  const total = countOf(thread) + places.length;
  // Three long entries in one week are one story, which its writer knows.
  const isMinor = analysis.words.length > LONG_ENTRY &&
    (places.length < 2 || total < (kind === "name" ? 5 : 10) || span < 7);
  const isNews = (milestone >= 0 || isFirstWeek) && !isMinor &&
    (kind === "name" || hasArrived ||
      (count > 3 && analysis.words.length < 200));
  if (!isNews && (kind === "thing" || count / span < 0.5)) return undefined;
  const source = sourceOf(first.entry, analysis);
  const at = bestPlace(analysis, places);
  // Quote the first mention only at milestones, or it would be repeated too often.
  const recalled = milestone < 0 && mentions[0].entry.isQuotable()
    ? `Last time you wrote ${lineOf(mentions[0])}`
    : `That day you wrote ${lineOf(first)}`;
  return {
    weight: (isNews ? 1.2 : 0.55) + (isNews && hasArrived ? 0.3 : 0) +
      (kind === "name" ? 0.1 : 0) + Math.min(0.3, total * 0.02),
    paragraph: `“${label}” is in ${
      shareOf(count, span)
    } from ${source.date} to this one${
      hasArrived ? `, and in none of the ${number(before)} before` : ""
    }. ${recalled} Here you write ${analysis.quote.around(at)}`,
    question: QUESTIONS[milestone]?.(`“${label}”`, source.date),
    isAskedOnce: true,
    at: [at],
    subject: stems.join(" "),
    source,
  };
}

function isBack(
  { analysis, past, thread, places }: Present,
): Finding | undefined {
  const { label, kind, stems, mentions } = thread;
  const [last] = mentions;
  if (!last || last.index < LONG_AWAY || kind !== "name") return undefined;
  // Once before is as likely a namesake, or a name dropped in passing.
  const total = countOf(thread) + places.length;
  const isPassed = analysis.words.length > LONG_ENTRY &&
    (total < 8 || places.length < 2);
  if (isPassed || (mentions.length < 2 && last.places.length < 3)) {
    return undefined;
  }
  if (mayHaveDied([{ entry: analysis, places }, ...mentions])) return undefined;
  if (hasOtherName(thread, past.slice(0, last.index))) return undefined;
  // "The Douglas" may be a squirrel one day and a spruce the next.
  if (
    stems.length === 1 &&
    places.some((at) => analysis.words[at - 1]?.key === "the")
  ) return undefined;
  const source = sourceOf(last.entry, analysis);
  const at = bestPlace(analysis, places);
  return {
    weight: 0.45 + Math.min(0.5, last.index / 40) + Math.min(0.9, total * 0.08),
    paragraph: `“${label}” is back after ${
      counted(last.index, "record")
    } away. The last time, on ${source.date}, you wrote ${
      lineOf(last)
    } Here you write ${analysis.quote.around(at)}`,
    question: analysis.pick(
      `What brought “${label}” back?`,
      `What has changed about “${label}” since ${source.date}?`,
    ),
    at: [at],
    subject: stems.join(" "),
    source,
  };
}

function hasStopped(
  analysis: Analysis,
  past: DatedProse[],
  thread: Thread,
): Finding | undefined {
  const { label, stems, mentions, kind } = thread;
  if (mentions.length < 3) return undefined;
  const [last, first] = [mentions[0], mentions.at(-1)!];
  const span = first.index - last.index + 1;
  const gap = last.index + 1;
  const total = countOf(thread);
  // Were it still as frequent as it was, this is the chance of such a gap.
  const chance = (1 - mentions.length / (span + 1)) ** gap;
  const isNews = gap === GAP;
  const isMinor = last.entry.words.length > LONG_ENTRY &&
    (total < 6 || mentions.length < 4);
  const wasConstant = mentions.length >= Math.max(4, span * 0.75);
  if (
    gap < 4 || total < 4 || isMinor ||
    chance > 0.02 || !(isNews || wasConstant)
  ) {
    return undefined;
  }
  if (hasOtherName(thread, [analysis, ...past.slice(0, last.index)])) {
    return undefined;
  }
  if (kind === "thing" && (total < mentions.length * 3 || !isNews)) {
    return undefined;
  }
  if (mayHaveDied(mentions)) return undefined;
  const source = sourceOf(last.entry, analysis);
  return {
    weight: (isNews ? 0.9 : 0.55) + Math.min(isNews ? 0.9 : 0.4, total * 0.04),
    paragraph: `“${label}” was in ${
      shareOf(mentions.length, span)
    } up to ${source.date}, and is in none of the ${
      number(gap)
    } since. You left off with ${last.entry.quote.around(last.places.at(-1)!)}`,
    question: isNews ? `What has become of “${label}”?` : undefined,
    subject: stems.join(" "),
    source,
  };
}

export function threadFindings(
  analysis: Analysis,
  past: DatedProse[],
): (Finding | undefined)[] {
  const subjects = [
    ...analysis.subjects.filter(({ kind }) => kind === "name").slice(
      0,
      MAX_FOLLOWED,
    ).map((name) => ({ ...name, sightings: 1 })),
    ...sharedSubjects(past),
  ];
  const present: Present[] = [];
  const absent: Thread[] = [];
  for (
    const subject of new Map(subjects.map((one) => [one.stems.join(" "), one]))
      .values()
  ) {
    const [places, ...earlier] = trackSubject(subject, [analysis, ...past]) ??
      [];
    if (!places || !isMostlyNoun(subject, earlier)) continue;
    const thread = threadOf(subject, past, earlier);
    if (places.length === 0) absent.push(thread);
    else present.push({ analysis, past, thread, places });
  }
  return [
    heaviest(present.filter(isDweltOn).map(keepsComing)),
    heaviest(present.map(isBack)),
    heaviest(present.map(companyOf)),
    heaviest(absent.map((thread) => hasStopped(analysis, past, thread))),
  ];
}
