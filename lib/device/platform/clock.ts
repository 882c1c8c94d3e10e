import { localDay } from "@/lib/record/days.ts";

export function deviceTimeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
}

/** The writer's own day at a moment, on this device. */
export function writerDay(
  { dayEndsAt }: { dayEndsAt: number },
  ms: number,
): string {
  return localDay(ms, deviceTimeZone(), dayEndsAt);
}
