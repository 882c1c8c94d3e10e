/** The oldest browsers that work. The build compiles for these. */
export const OLDEST_BROWSERS = {
  Chrome: "123",
  Firefox: "126",
  Safari: "17.5",
} as const;

/** Tries the two features that were the last to reach those three. */
export function isBrowserTooOld(): boolean {
  return !CSS.supports("color", "light-dark(red, red)") || !Intl.Segmenter;
}

/** Puts one sentence in place of the page's islands. */
export function explainOldBrowser(): void {
  const { Chrome, Firefox, Safari } = OLDEST_BROWSERS;
  const note = document.createElement("p");
  note.className = "page lede";
  note.textContent = "This browser is too old for Firewriter, which needs at " +
    `least Chrome or Edge ${Chrome}, Firefox ${Firefox} or Safari ${Safari}.`;
  const islands = document.querySelectorAll("fw-island");
  if (islands.length > 0) islands[0].before(note);
  islands.forEach((island) => island.remove());
}
