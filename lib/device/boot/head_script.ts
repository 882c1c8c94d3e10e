/** Runs on every page before its first paint. It blocks, so keep it tiny. */
import {
  applyAppearance,
  DEVICE_PREFIX,
  PREFERENCES_KEY,
  showSignedIn,
} from "@/lib/device/appearance.ts";
import { explainOldBrowser, isBrowserTooOld } from "./browsers.ts";

if (isBrowserTooOld()) {
  // The first change comes once the page is parsed, before its modules run.
  document.addEventListener("readystatechange", explainOldBrowser);
}

try {
  // A small stored value is its JSON after a one-letter marker.
  const stored = localStorage.getItem(DEVICE_PREFIX + PREFERENCES_KEY);
  if (stored) applyAppearance(JSON.parse(stored.slice(1)));
  showSignedIn("firewriter-account:account" in localStorage);
} catch {
  // Storage is blocked or unreadable, and the default look is fine.
}

addEventListener("keydown", ({ key }) => {
  // Not the event's target: the writing page may have taken the key back.
  const isTyping = document.activeElement?.matches(
    "textarea, input:not([type=checkbox], [type=radio], [type=range])",
  );
  const list = document.querySelector<HTMLDialogElement>("#keys:not([open])");
  if (key === "?" && !isTyping) list?.showModal();
});

addEventListener("load", () => {
  // Without a worker the app still runs; it only needs the network.
  navigator.serviceWorker?.register("/sw.js").catch(() => {});
});
