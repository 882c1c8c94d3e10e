/** Words of judgement and degree, which a writer leans on without hearing it. */
import { setOf } from "./lexicon.ts";
import { closesClause, type Prose, type Span, substanceOf } from "./prose.ts";

const COMMON = setOf(
  "just still only almost already little really actually probably never always",
);
const RARE = setOf(`
  tiny huge strange terrible fine nice poor quiet stupid silly grand lonely
  amazing weird horrible charming splendid funny perfect noble queer delicate
  magnificent jolly brilliant ridiculous incredible sweet ugly immense
  sublime odd miserable gentle absurd pathetic crazy insane
`);
const ENDING = /...(ly|ful|ous|less)$/;
const ADJECTIVE =
  /^(old|big|large|small|new|young|long|white|black|green|blue)$|..(ed|[^aeor]y|ish|ic|ical|ntal|ive|'s|-\w+)$/;
const ONLY_ENDS_SO = setOf(`
  family italy reply supply belly jelly early daily butterfly assembly rally
  gully nearly mostly bully unless handful spoonful mouthful previous various
  nevertheless bless likely weekly monthly apply
`);

/** Whether a word judges or intensifies what it stands beside. */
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
  const uses = new Map<string, Span>();
  for (const first of prose.places.get(stem) ?? []) {
    if (words[first].isSpoken || !isTelling(first + 1)) continue;
    const next = words[first + 1];
    // "Poor little" and "fine resiny" still wait for their noun.
    const isWaiting = !stem.endsWith("ly") &&
      (isColouring(next.stem) || ADJECTIVE.test(next.key));
    if (
      isWaiting &&
      (!isTelling(first + 2) || words[first + 2].key.endsWith("ed"))
    ) continue;
    uses.set(next.stem, { first, end: first + (isWaiting ? 3 : 2) });
  }
  return [...uses.values()];
}
