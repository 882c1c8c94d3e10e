/** Runs on every page before its first paint. It blocks, so keep it tiny. */
import {
  applyAppearance,
  BROWSER_CHOICES_KEY,
  IDENTITY_KEY,
  showSignedIn,
} from "../platform/appearance.ts";
import { explainOldBrowser, isBrowserTooOld } from "./browsers.ts";

if (isBrowserTooOld()) {
  // The first change comes once the page is parsed, before its modules run.
  document.addEventListener("readystatechange", explainOldBrowser);
}

try {
  const read = (key: string) => JSON.parse(localStorage.getItem(key) ?? "{}");
  applyAppearance(read(BROWSER_CHOICES_KEY));
  showSignedIn(read(IDENTITY_KEY));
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
