import { localDay } from "@/lib/record/days.ts";

/** Keep this under 500 bytes as JSON: the head script reads it uncompressed. */
export interface Preferences {
  version: 1;
  theme: "auto" | "day" | "night";
  textSize: "small" | "medium" | "large";
  hideClock: boolean;
  hideCount: boolean;
  dimEarlier: boolean;
  hideReflections?: boolean;
  /** A signed-in writer's new runs are never sent. */
  deviceOnly?: boolean;
  /** History lists opening lines, and not a wall of targets. */
  listsRecords?: boolean;
  /** The hour, from 0 to 4, at which the writer's day ends. */
  dayEndsAt: number;
  muted: boolean;
  hasHeardShot: boolean;
  /** The silence that a slow typist chose for the practice. */
  silenceSeconds?: number;
  /** The last target chosen on the range, as `t=600` or `w=750`. */
  target?: string;
}

export const DEFAULT_PREFERENCES: Preferences = {
  version: 1,
  theme: "auto",
  textSize: "medium",
  hideClock: false,
  hideCount: false,
  dimEarlier: false,
  dayEndsAt: 0,
  muted: false,
  hasHeardShot: false,
};

export function deviceTimeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
}

/** The writer's own day at a moment, on this device. */
export function writerDay({ dayEndsAt }: Preferences, ms: number): string {
  return localDay(ms, deviceTimeZone(), dayEndsAt);
}
