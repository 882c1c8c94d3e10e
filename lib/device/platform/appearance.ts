/** What CSS reads. The head script imports this, so it imports nothing. */

/** The only choices that belong to the browser. All others are an author's. */
export interface BrowserChoices {
  theme: "auto" | "day" | "night";
  textSize: "small" | "medium" | "large";
  muted: boolean;
}

export const BROWSER_CHOICES_KEY = "firewriter:browser";
export const IDENTITY_KEY = "firewriter:identity";

/** The masthead offers "Sign in" unless this says that someone has. */
export function showSignedIn(
  { author, hasLapsed }: { author?: unknown; hasLapsed?: boolean },
): void {
  const isSignedIn = Boolean(author) && !hasLapsed;
  document.documentElement.toggleAttribute("data-signed-in", isSignedIn);
}

export function applyAppearance(choices: Partial<BrowserChoices>): void {
  const { dataset } = document.documentElement;
  dataset.theme = choices.theme ?? "auto";
  dataset.textSize = choices.textSize ?? "medium";
}

export function isNight(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme === "night" ||
    (theme !== "day" && matchMedia("(prefers-color-scheme: dark)").matches);
}

export function prefersStillness(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}
