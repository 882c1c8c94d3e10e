/** Days are `YYYY-MM-DD` strings, so their arithmetic knows no time zone. */
import { DAY_MS, HOUR_MS, MINUTE_MS } from "./time.ts";

/** A night owl's day may end as late as this hour. */
export const LATEST_DAY_END = 4;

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
