import { daysBetween } from "./days.ts";

export interface Streaks {
  current: number;
  longest: number;
}

/** Runs of consecutive days. A streak lives on until a whole day is missed. */
export function streaksOf(days: Iterable<string>, today: string): Streaks {
  const streaks = { current: 0, longest: 0 };
  let length = 0;
  let previous: string | undefined;
  for (const day of [...new Set(days)].sort()) {
    length = previous && daysBetween(previous, day) === 1 ? length + 1 : 1;
    previous = day;
    streaks.longest = Math.max(streaks.longest, length);
    // Tomorrow counts too: a traveller can be a day behind their last record.
    if (Math.abs(daysBetween(day, today)) <= 1) streaks.current = length;
  }
  return streaks;
}
