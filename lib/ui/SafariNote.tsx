import type { JSX } from "preact";

/** For a guest in a Safari tab, whose storage Safari clears when it is not used. */
export function SafariNote(): JSX.Element | null {
  // Every browser on an iPhone is Safari inside, and reports Apple as its vendor.
  const isSafariTab = navigator.vendor?.startsWith("Apple") &&
    !matchMedia("(display-mode: standalone)").matches;
  if (!isSafariTab) return null;
  return (
    <p class="muted small">
      Safari erases it after seven days without a visit. An app on your Home
      Screen keeps it, but starts empty: fill it by signing in there with the
      six-digit code, or by importing an export.
    </p>
  );
}
