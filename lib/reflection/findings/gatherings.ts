/** Lines of one kind that lie apart in a text, and say more side by side. */
import type { Finder } from "../analysis.ts";
import type { Marker, MarkerKind } from "../text/markers.ts";
import {
  closesClause,
  type Prose,
  sentenceOf,
  substanceOf,
} from "../text/prose.ts";

const MAX_LINES = 3;
const MAX_LINE_WORDS = 20;

interface Gathering {
  kind: MarkerKind;
  /** The fewest lines that make it worth saying. */
  least: number;
  opening: string;
  ask(line: string): string;
}

/** Keeps one marker a sentence, and drops those like "I want to." that need their context. */
export function standingAlone(prose: Prose, markers: Marker[]): Marker[] {
  const { words } = prose;
  return markers.slice(-40).filter(({ first, end }) =>
    !closesClause(prose, end - 1) &&
    words.slice(end, Math.min(end + 6, sentenceOf(prose, first).end))
      .some(({ key }) => substanceOf(key, "english") === 1)
  ).filter(({ first }, i, whole) =>
    words[first].sentence !== words[whole[i - 1]?.first]?.sentence
  );
}

function gather({ kind, least, opening, ask }: Gathering): Finder {
  return (analysis) => {
    const { markers, quote } = analysis;
    const apart = standingAlone(analysis, markers(kind));
    const lines = [
      ...new Map(
        apart.map(({ first }) => [quote.from(first, MAX_LINE_WORDS), first]),
      ),
    ].slice(-MAX_LINES);
    if (lines.length < least) return undefined;
    const at = lines.map(([, first]) => first);
    return {
      weight: 1.2 + (lines.length - least) * 0.3,
      paragraph: `${opening} ${lines.map(([line]) => line).join(" ")}`,
      question: ask(quote.from(at.at(-1)!, MAX_LINE_WORDS)),
      at,
      subject: apart[0].key,
    };
  };
}

const GATHERED: Gathering[] = [{
  kind: "wish",
  least: 2,
  opening: "Lifted out of the rest, your wishes read:",
  ask: (line) => `How long has it been true that ${line}?`,
}, {
  kind: "rule",
  least: 2,
  opening: "More than once you speak of yourself in terms of always or never:",
  ask: (line) => `Can you think of one exception to ${line}?`,
}, {
  kind: "taste",
  least: 2,
  opening: "Along the way you declare what you love or cannot stand:",
  ask: (line) => `When did you first know that ${line}?`,
}, {
  kind: "habit",
  least: 2,
  opening: "More than once you catch yourself at something:",
  ask: (line) => `When did you first notice that ${line}?`,
}, {
  kind: "inability",
  least: 2,
  opening: "Side by side, here is what you say you cannot do:",
  ask: (line) => `What would have to change for ${line} to stop being true?`,
}, {
  kind: "portrait",
  least: 3,
  opening: "Put together, what you say of yourself makes a small portrait:",
  ask: (line) => `Would someone who knows you agree with ${line}?`,
}];

export const GATHERINGS: Finder[] = GATHERED.map(gather);
