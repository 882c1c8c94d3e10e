/** Formats days without `Intl`, which is too slow for a year of dates. */

import { monthName } from "@/lib/record/months.ts";

/** `3 Dec`, with its year if that is not today's. */
export function shortDay(day: string, today = ""): string {
  const year = day.slice(0, 4);
  const date = `${Number(day.slice(8))} ${monthName(day).slice(0, 3)}`;
  return today.startsWith(year) ? date : `${date} ${year}`;
}
