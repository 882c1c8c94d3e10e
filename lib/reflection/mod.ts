/**
 * The computed reflection: what counting can tell a writer about a run.
 *
 * A record is measured once (`analysis.ts`): its words and sentences, what
 * repeats, listed turns of phrase, and its timing. Each finder in `findings/`
 * looks for one pattern and weighs how far it stands out in this text, and
 * `reflect` words the heaviest few. It is pure, deterministic and linear.
 *
 * @module
 */
export { type Echo, keyPhrases, returningPhrases } from "./echoes.ts";
export {
  privateMarkdown,
  reflectionMarkdown,
  unansweredMarkdown,
} from "./markdown.ts";
export { reflect } from "./reflect.ts";
export type { Trace } from "./trace.ts";
export type {
  Earlier,
  Link,
  Measurements,
  Reflected,
  Reflection,
  ReflectOptions,
} from "./types.ts";
