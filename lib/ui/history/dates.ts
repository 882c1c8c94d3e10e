/** Dates from the day's own digits: a calendar has too many for `Intl`. */

const MONTHS =
  "January February March April May June July August September October November December"
    .split(" ");

/** `December`, from a day or a month. */
export function monthName(day: string): string {
  return MONTHS[Number(day.slice(5, 7)) - 1];
}

/** `December 2026`. */
export function longMonth(day: string): string {
  return `${monthName(day)} ${day.slice(0, 4)}`;
}

/** `3 Dec`, with its year if that is not today's. */
export function shortDay(day: string, today = ""): string {
  const year = day.slice(0, 4);
  const date = `${Number(day.slice(8))} ${monthName(day).slice(0, 3)}`;
  return today.startsWith(year) ? date : `${date} ${year}`;
}
