/** How numbers, times and days are written on every page. */
import { formatNumber, plural } from "@/lib/record/numbers.ts";

export { formatNumber, plural };

/** A percentage that never rounds up to 100%, so even one erased letter shows. */
export function formatShare(share: number): string {
  return `${share < 1 ? Math.min(99, Math.round(share * 100)) : 100}%`;
}

/** `10 minutes`, `90 seconds`, `2 hours`: the largest unit that is exact. */
export function formatSpan(seconds: number): string {
  if (seconds > 3600 && seconds % 3600 === 0) {
    return plural(seconds / 3600, "hour");
  }
  return seconds % 60 === 0
    ? plural(seconds / 60, "minute")
    : plural(seconds, "second");
}

/** `25 December 2026`, the same in every time zone. */
export function formatDay(day: string): string {
  return new Date(day).toLocaleDateString("en-GB", {
    dateStyle: "long",
    timeZone: "UTC",
  });
}
