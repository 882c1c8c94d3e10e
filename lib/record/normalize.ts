const LONG_RUN = /\p{M}{30}(?=\p{M})/gu;
/** In NFKC and NFKD, the two half-width voicing marks become accents too. */
const LONG_K_RUN = /[\p{M}\uff9e\uff9f]{30}(?=[\p{M}\uff9e\uff9f])/gu;

/**
 * `String.normalize` for a text of any length. Sorting a run of accents takes
 * quadratic time. So, as in Unicode's stream-safe format, a joiner breaks a run
 * after 30, which no language reaches.
 */
export function normalize(text: string, form = "NFC"): string {
  const longRun = form.includes("K") ? LONG_K_RUN : LONG_RUN;
  return text.replace(longRun, "$&\u034f").normalize(form);
}
