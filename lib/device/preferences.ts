import { localDay } from "@/lib/record/days.ts";
import { applyAppearance, PREFERENCES_KEY } from "./appearance.ts";
import { deviceStore } from "./store.ts";

/** Keep this under 500 bytes as JSON: the head script reads it uncompressed. */
export interface Preferences {
  version: 1;
  theme: "auto" | "day" | "night";
  textSize: "small" | "medium" | "large";
  hideClock: boolean;
  hideCount: boolean;
  dimEarlier: boolean;
  /** The hour, from 0 to 4, at which the writer's day ends. */
  dayEndsAt: number;
  muted: boolean;
  hasHeardShot: boolean;
  /** The silence that a slow typist chose for the practice. */
  silenceSeconds?: number;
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

/** Never fails: a browser that blocks storage gets the defaults. */
export async function loadPreferences(): Promise<Preferences> {
  const stored = await deviceStore.getItem(PREFERENCES_KEY).catch(() => null);
  return { ...DEFAULT_PREFERENCES, ...stored as Partial<Preferences> };
}

let lastSave: Promise<unknown> = Promise.resolve();

/** Applies a change at once and stores it. Rejects if it cannot be stored. */
export function savePreferences(
  change: Partial<Preferences>,
): Promise<Preferences> {
  // Queued, or two quick changes would each overwrite the other.
  const save = lastSave.then(async () => {
    const preferences = { ...await loadPreferences(), ...change };
    applyAppearance(preferences);
    await deviceStore.setItem(PREFERENCES_KEY, preferences);
    return preferences;
  });
  lastSave = save.catch(() => {});
  return save;
}

export function deviceTimeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
}

/** The writer's own day at a moment, on this device. */
export function writerDay({ dayEndsAt }: Preferences, ms: number): string {
  return localDay(ms, deviceTimeZone(), dayEndsAt);
}
