/** What a review says about a subject, beyond the fact that it was mentioned. */
import { monthBefore, monthOf } from "@/lib/record/months.ts";
import {
  countOf,
  type DatedProse,
  daysIn,
  type Mention,
  type Thread,
} from "../memory/entry.ts";
import { groupsOf } from "../text/subjects.ts";
import { counted, dateOf, number, times } from "../wording.ts";

/** Fewer records than this, in the month before, are nothing to compare with. */
const MIN_EARLIER = 10;

/**
 * `thread` has only the month's mentions, which begin at entry `start`. There
 * is no remark on what comes seldom and in no particular way.
 */
export function remarkOn(
  thread: Thread,
  threads: Thread[],
  entries: DatedProse[],
  start: number,
): string | undefined {
  const records = entries.length - start;
  const days = `on ${counted(daysIn(thread.mentions), "day")}`;
  const more = companion(thread, threads) ??
    change(thread, threads, entries, start) ??
    stretch(thread, records) ?? peak(thread);
  if (more) return `${days}, ${more}`;
  return thread.mentions.length >= records / 4 ? days : undefined;
}

function peak(thread: Thread): string | undefined {
  const days = groupsOf(thread.mentions, ({ entry }) => [entry.record.day])
    .map((mentions) => ({
      day: mentions[0].entry.record.day,
      count: countOf({ ...thread, mentions }),
    }));
  const [most, next] = days.sort((a, b) => b.count - a.count);
  return most.count >= 5 && most.count > (next?.count ?? Infinity) + 1
    ? `and most of all on ${dateOf(most.day)}: ${times(most.count)}`
    : undefined;
}

function shareSentence(a: Mention, b: Mention | undefined): boolean {
  const sentences = new Set(b?.places.map((at) => a.entry.words[at].sentence));
  return a.places.some((at) => sentences.has(a.entry.words[at].sentence));
}

function companion(
  { label, kind, mentions }: Thread,
  threads: Thread[],
): string | undefined {
  const least = Math.max(3, daysIn(mentions) * 0.4);
  for (const other of threads) {
    // Two things, such as the sea and the beach, come together by their nature.
    if (other.label === label || ![kind, other.kind].includes("name")) continue;
    const theirs = new Map(other.mentions.map((one) => [one.index, one]));
    const days = daysIn(
      mentions.filter((one) =>
        theirs.has(one.index) && shareSentence(one, theirs.get(one.index))
      ),
    );
    if (days >= least) {
      return `and on ${
        number(days)
      } of them in one sentence with ${other.label}`;
    }
  }
  return undefined;
}

function change(
  { label, mentions }: Thread,
  threads: Thread[],
  entries: DatedProse[],
  start: number,
): string | undefined {
  const month = monthBefore(monthOf(entries[start].record.day));
  const isOfIt = ({ record }: DatedProse) => monthOf(record.day) === month;
  const records = entries.filter(isOfIt).length;
  const before = threads.find((other) => other.label === label)!.mentions
    .filter(({ entry }) => isOfIt(entry));
  const [then, now] = [daysIn(before), daysIn(mentions)];
  const growth = mentions.length / (entries.length - start) /
    (before.length / records);
  const isClear = records >= MIN_EARLIER && Math.abs(now - then) > 2 &&
    (now > then ? growth >= 2 : growth <= 0.6);
  return isClear
    ? `against ${then ? number(then) : "none"} in the month before`
    : undefined;
}

function stretch({ mentions }: Thread, records: number): string | undefined {
  const [first, last] = [mentions[0], mentions.at(-1)!];
  return last.index - first.index < records / 2
    ? `all from ${dateOf(first.entry.record.day)} to ${
      dateOf(last.entry.record.day)
    }`
    : undefined;
}
