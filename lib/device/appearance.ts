/** The preferences that CSS reads. The head script needs them with no await. */
import type { Preferences } from "./preferences.ts";

export const DEVICE_PREFIX = "firewriter:";
export const PREFERENCES_KEY = "preferences";

export function applyAppearance(preferences: Partial<Preferences>): void {
  const root = document.documentElement;
  root.dataset.theme = preferences.theme ?? "auto";
  root.dataset.textSize = preferences.textSize ?? "medium";
  root.toggleAttribute("data-hide-clock", preferences.hideClock === true);
  root.toggleAttribute("data-hide-count", preferences.hideCount === true);
  root.toggleAttribute("data-dim-earlier", preferences.dimEarlier === true);
}

/** The masthead offers "Sign in" unless this says that someone has. */
export function showSignedIn(isSignedIn: boolean): void {
  document.documentElement.toggleAttribute("data-signed-in", isSignedIn);
}

export function isNight(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme === "night" ||
    (theme !== "day" && matchMedia("(prefers-color-scheme: dark)").matches);
}

export function prefersStillness(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
