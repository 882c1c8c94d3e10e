/** The two half-width voicing marks are letters that decompose into accents. */
const LONG_RUN = /[\p{M}\uff9e\uff9f]{30}(?=[\p{M}\uff9e\uff9f])/gu;

/**
 * `String.normalize` for a text of any length. Sorting a run of accents takes
 * quadratic time. So, as in Unicode's stream-safe format, a joiner breaks a run
 * after 30, which no language reaches.
 */
export function normalize(text: string, form = "NFC"): string {
  return text.replace(LONG_RUN, "$&\u034f").normalize(form);
}
