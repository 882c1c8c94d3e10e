/**
 * Two rules, both pure. `callsForCare` notices a writer who speaks of ending
 * their life or of hurting themselves. It is a list of phrases, not screening,
 * so it misses people. The rule for quoting is therefore much wider: whatever
 * picks a sentence to show passes over any in which the writer stands near
 * words of dying, self-harm or its means. No answer is stored, sent or logged.
 *
 * The phrases are in `languages/`, and `language.ts` says how to read them.
 *
 * @module
 */
export { withoutWithheldQuotes } from "./answers.ts";
export type { Span } from "./matcher.ts";
export { callsForCare, examine } from "./passages.ts";
export {
  type Excerpts,
  excerptsOf,
  mayQuote,
  recordCallsForCare,
  withhold,
  withSafeName,
} from "./quoting.ts";
