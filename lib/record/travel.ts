/**
 * Flying east can skip a date: Monday morning in Los Angeles is followed, 29
 * hours later, by Wednesday morning in Sydney. Such a date is a travel day, and
 * breaks no streak, if the runs on either side of it were on consecutive days by
 * the clock of either place.
 *
 * A device that is slow to change its zone can also put a run on the wrong date.
 * That shows as a day with runs in two zones, next to a day with none.
 *
 * @module
 */
import { addDays, daysBetween, utcOffsetMinutes } from "./days.ts";
import { MINUTE_MS } from "./time.ts";

/** When a run began: the minute of its day, and its zone's minutes east of UTC. */
export type Start = [minute: number, offset: number];

/** A day's earliest start, then its latest if that is another. */
export type DayStarts = Start | [...Start, ...Start];

export interface DatedStart {
  day: string;
  start: Start;
}

const DAY_MINUTES = 24 * 60;
/** Clocks move this far without anyone travelling. */
const SUMMER_TIME_MINUTES = 60;

/** The start of a run, or of one that would begin at `started_at`. */
export function startOf(
  { day, time_zone = "UTC", started_at = Date.parse(day) }: {
    day: string;
    time_zone?: string;
    started_at?: number;
  },
): Start {
  const offset = utcOffsetMinutes(started_at, time_zone);
  const minute = Math.floor((started_at - Date.parse(day)) / MINUTE_MS) +
    offset;
  // A run may begin outside the day that it counts for, so the minute is
  // clamped to that day.
  return [Math.max(0, Math.min(minute, DAY_MINUTES - 1)), offset];
}

export function earliestOf(starts: DayStarts): Start {
  return starts.slice(0, 2) as Start;
}

export function latestOf(starts: DayStarts): Start {
  return starts.slice(-2) as Start;
}

export function withStart(starts: DayStarts | null, start: Start): DayStarts {
  if (!starts) return start;
  const [first, , last] = [earliestOf(starts), latestOf(starts), start]
    .sort(compareStarts);
  return compareStarts(first, last) === 0 ? first : [...first, ...last];
}

function compareStarts(
  [aMinute, aOffset]: Start,
  [bMinute, bOffset]: Start,
): number {
  return (aMinute - aOffset) - (bMinute - bOffset) || aOffset - bOffset;
}

/** The dates that travel skipped between one run and the next. */
export function travelDaysBetween(from: DatedStart, to: DatedStart): string[] {
  if (to.start[1] - from.start[1] <= SUMMER_TIME_MINUTES) return [];
  const skipped = daysBetween(from.day, to.day) - 1;
  const forgiven = Math.max(
    -daysOffBy(to.start, from.start[1]),
    daysOffBy(from.start, to.start[1]),
  );
  if (skipped > forgiven) return [];
  return Array.from({ length: skipped }, (_, i) => addDays(from.day, i + 1));
}

/** By how many days a run's date differs on a clock with another offset. */
export function daysOffBy(
  [minute, offset]: Start,
  otherOffset: number,
): number {
  const shift = otherOffset - offset;
  if (Math.abs(shift) <= SUMMER_TIME_MINUTES) return 0;
  return Math.floor((minute + shift) / DAY_MINUTES);
}
