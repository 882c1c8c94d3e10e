/**
 * Care's second opinion, for what is said indirectly: "they'd be better off
 * without me". It is worked out from the vectors whenever it is needed, and is
 * never stored or sent. `deno task fit:care` makes its weights.
 *
 * @module
 */
import { fromBase64 } from "@exodus/bytes/base64.js";
import { DIRECTION, THRESHOLD } from "./care_weights.ts";
import type { Meaning } from "./meaning.ts";
import { closeness } from "./vectors.ts";

const DANGER = new Int8Array(fromBase64(DIRECTION));
const ABSENCE =
  /\b(without me|gone|go(ing)? on|carry on|(be|am|being|was|wasn'?t|weren'?t|still|not|me) (here|around|there)|ends?|over|last|final|stop|exist\w*|alive|liv(e|ed|ing)|life|dead|death|die[ds]?|born|world|earth|future|burden|goodbyes?|peace|reasons?|w[ao]ke|waking|way out|exit|anymore|longer|for ?ever|for good|never|permanent\w*|forgive|funeral|survive|soon|after(wards)?|safe|miss me|disappear\w*|vanish\w*|relie(f|ved)|note|letters?|won'?t|finds? (me|this)|pills|tablets)\b/i;

export function hintsAtDanger(
  { text, meaning }: { text: string; meaning?: Meaning },
): boolean {
  return !!meaning?.thoughts.some(({ start, end, vector }) =>
    closeness(vector, DANGER) >= THRESHOLD &&
    mayBeOfAbsence(text.slice(start, end))
  );
}

/** The model alone takes any sadness for danger, so a word of absence or ending must be there too. */
export function mayBeOfAbsence(sentence: string): boolean {
  return ABSENCE.test(sentence.replaceAll("’", "'"));
}
