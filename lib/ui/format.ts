/** How numbers, times and days are written on every page. */

// Made once: `toLocaleString` costs the writing page 0.2 ms a key.
const numbers = new Intl.NumberFormat("en");

export function formatNumber(value: number): string {
  return numbers.format(Math.round(value));
}

/** `1 word`, `1,200 words`. */
export function plural(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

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
