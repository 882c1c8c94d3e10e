/**
 * The computed reflection: what counting can tell a writer about a run.
 *
 * A record is measured once (`piece.ts`): its words and sentences, what
 * repeats, listed turns of phrase, and its timing. Each finder in `findings/`
 * looks for one pattern and weighs how far it stands out in this piece, and
 * `reflect` words the heaviest few. It is pure, deterministic and linear.
 *
 * @module
 */
export { type Echo, keyPhrases, returningPhrases } from "./echoes.ts";
export { reflectionMarkdown } from "./markdown.ts";
export type { Measurements } from "./measurements.ts";
export type { Reflected } from "./piece.ts";
export { reflect, type Reflection, type ReflectOptions } from "./reflect.ts";
