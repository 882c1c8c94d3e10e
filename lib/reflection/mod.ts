/**
 * The computed reflection: what counting can tell a writer about a run, and
 * about a month. It is pure, deterministic and linear.
 *
 * `text/` reads a text: its words, speech, subjects and turns of phrase. Each
 * finder in `findings/` looks for one pattern in a run, and `memory/` sets the
 * run beside earlier ones. `choose.ts` keeps the few that stand out most.
 *
 * @module
 */
export { type Echo, keyPhrases } from "./echoes.ts";
export {
  privateMarkdown,
  reflectionMarkdown,
  unansweredMarkdown,
} from "./markdown.ts";
export { reflect } from "./reflect.ts";
export { reviewMonth } from "./review/review.ts";
export type { Review, Reviewed } from "./review/types.ts";
export {
  noteOf,
  reviewMarkdown,
  sectionsOf,
  summaryOf,
} from "./review/wording.ts";
export type { Trace } from "./trace.ts";
export {
  type Earlier,
  type Link,
  type Measurements,
  type Reflected,
  type Reflection,
  type ReflectOptions,
  REMEMBERED_RECORDS,
} from "./types.ts";
export { dateOf } from "./wording.ts";
