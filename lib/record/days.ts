/** Days are `YYYY-MM-DD` strings, so their arithmetic knows no time zone. */
import type { Sample } from "./rhythm.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "./time.ts";

/** A night owl's day may end as late as this hour. */
export const LATEST_DAY_END = 4;

/** In every time zone, a day begins on a quarter of an hour by UTC. */
const QUARTER_MS = 15 * MINUTE_MS;

const formats = new Map<string, Intl.DateTimeFormat>();

function formatIn(timeZone: string): Intl.DateTimeFormat {
  // Zone names ignore case, so one spelling each keeps the cache bounded.
  const name = timeZone.toLowerCase();
  const format = formats.get(name) ?? new Intl.DateTimeFormat("en", {
    timeZone,
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    hour: "numeric",
    minute: "numeric",
    hourCycle: "h23",
  });
  formats.set(name, format);
  return format;
}

export function isTimeZone(name: string): boolean {
  try {
    formatIn(name);
    return true;
  } catch {
    return false;
  }
}

function localClock(
  ms: number,
  timeZone: string,
): { date: string; hour: number; minute: number } {
  const { year, month, day, hour, minute } = Object.fromEntries(
    formatIn(timeZone).formatToParts(ms).map((part) => [part.type, part.value]),
  );
  const date = `${year.padStart(4, "0")}-${month}-${day}`;
  return { date, hour: Number(hour), minute: Number(minute) };
}

/** The writer's day at a moment. Hours before `dayEndsAt` belong to yesterday. */
export function localDay(ms: number, timeZone: string, dayEndsAt = 0): string {
  const { date, hour } = localClock(ms, timeZone);
  return hour < dayEndsAt ? addDays(date, -1) : date;
}

/** The day on which most of a run was typed. A tie goes to the earlier day. */
export function dayOfRun(
  startedAt: number,
  samples: Sample[],
  dayAt: (ms: number) => string,
): string {
  const byDay = new Map([[dayAt(startedAt), 0]]);
  let [day, dayHoldsUntil, lastLength] = ["", -Infinity, 0];
  for (const [ms, length] of samples) {
    const at = startedAt + ms;
    // Asking for the day is slow, so ask once in each quarter of an hour.
    if (at >= dayHoldsUntil) {
      day = dayAt(at);
      dayHoldsUntil = at - at % QUARTER_MS + QUARTER_MS;
    }
    byDay.set(day, (byDay.get(day) ?? 0) + Math.max(0, length - lastLength));
    lastLength = length;
  }
  return [...byDay].reduce((most, next) => next[1] > most[1] ? next : most)[0];
}

/** How many minutes a zone's clocks are ahead of UTC at a moment. */
export function utcOffsetMinutes(ms: number, timeZone: string): number {
  const { date, hour, minute } = localClock(ms, timeZone);
  const shown = (Date.parse(date) + hour * HOUR_MS) / MINUTE_MS + minute;
  return shown - Math.floor(ms / MINUTE_MS);
}

/** Whether the text is a day that the calendar has. */
export function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) &&
    addDays(text, 0) === text;
}

export function addDays(day: string, days: number): string {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

export function daysBetween(from: string, to: string): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

/** The same day of an earlier month, unless that month is too short for it. */
export function monthsBefore(day: string, months: number): string | undefined {
  const month = new Date(`${day.slice(0, 7)}-01`);
  month.setUTCMonth(month.getUTCMonth() - months);
  const earlier = month.toISOString().slice(0, 7) + day.slice(7);
  return isDay(earlier) ? earlier : undefined;
}
