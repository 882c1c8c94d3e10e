/** Words of judgement and degree, which a writer leans on without hearing it. */
import { FUNCTION_WORDS, setOf } from "./lexicon.ts";
import { closesClause, type Prose, type Span, substanceOf } from "./prose.ts";

const COMMON = setOf(
  "just still only almost already little really actually probably",
);
const RARE = setOf(`
  tiny huge strange terrible fine nice poor quiet stupid silly grand lonely
  amazing weird horrible charming splendid funny perfect noble queer delicate
  magnificent jolly brilliant ridiculous incredible
`);
const ENDING = /...(ly|ful|ous|less)$/;
const ONLY_ENDS_SO = setOf(`
  family italy reply supply belly jelly early daily butterfly assembly rally
  gully nearly mostly bully unless handful spoonful mouthful previous various
  nevertheless bless likely weekly monthly apply
`);

/** A common one has to come far more often to be a habit. */
export function isColouring(stem: string): "common" | "rare" | undefined {
  if (COMMON.has(stem)) return "common";
  return RARE.has(stem) || (ENDING.test(stem) && !ONLY_ENDS_SO.has(stem))
    ? "rare"
    : undefined;
}

/** The word with what it colours, once for each: "little house" may be the subject. */
export function usesOf(prose: Prose, stem: string): Span[] {
  const { words } = prose;
  const isTelling = (at: number) =>
    !closesClause(prose, at - 1) && !words[at].isCapital &&
    substanceOf(words[at].key, "english") > 0.4;
  const endsPhrase = (at: number) =>
    closesClause(prose, at) || FUNCTION_WORDS.has(words[at + 1].key);
  const uses = new Map<string, Span>();
  for (const first of prose.places.get(stem) ?? []) {
    if (words[first].isSpoken || !isTelling(first + 1)) continue;
    const isLonger = !endsPhrase(first + 1) && isTelling(first + 2) &&
      endsPhrase(first + 2) && !/(ed|ing)$/.test(words[first + 2].key) &&
      !words[first + 1].key.endsWith("s");
    // "A little tired" is a matter of degree, and "poor little" has been cut short.
    const isDegree = stem === "little" && words[first - 1]?.key === "a" &&
      !isLonger && /(ed|er)$/.test(words[first + 1].key);
    if (
      isDegree ||
      (!isLonger && !endsPhrase(first + 1) &&
        isColouring(words[first + 1].stem))
    ) continue;
    uses.set(words[first + 1].stem, { first, end: first + (isLonger ? 3 : 2) });
  }
  return [...uses.values()];
}
