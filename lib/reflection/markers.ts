import { CANCELS_MARKER, type MarkerKind, MARKERS } from "./lexicon.ts";
import { closesClause, type Prose, type Span } from "./prose.ts";

/** One occurrence of a listed turn of phrase. */
export interface Marker extends Span {
  key: string;
}

export type Markers = Record<MarkerKind, Marker[]>;

interface Pattern {
  kind: MarkerKind;
  keys: string[];
  opensClause: boolean;
  closesClause: boolean;
}

const KINDS = Object.keys(MARKERS) as MarkerKind[];

const PATTERNS_BY_FIRST_WORD = new Map<string, Pattern[]>();
for (const kind of KINDS) {
  for (const entry of MARKERS[kind].split(/,\s+/)) {
    const keys = entry.replace(/[$^]/g, "").split(" ");
    PATTERNS_BY_FIRST_WORD.set(keys[0], [
      ...PATTERNS_BY_FIRST_WORD.get(keys[0]) ?? [],
      {
        kind,
        keys,
        opensClause: entry.startsWith("^"),
        closesClause: entry.endsWith("$"),
      },
    ]);
  }
}

/** Finds hedges, turns away and the like. Other languages give none. */
export function findMarkers(prose: Prose): Markers {
  const markers = {} as Markers;
  for (const kind of KINDS) markers[kind] = [];
  if (prose.language !== "english") return markers;
  prose.words.forEach((word, first) => {
    const found = PATTERNS_BY_FIRST_WORD.get(word.key)
      ?.find((pattern) => matches(prose, pattern, first));
    if (!found) return;
    const { kind, keys } = found;
    markers[kind].push({
      key: keys.join(" "),
      first,
      end: first + keys.length,
    });
  });
  return markers;
}

function matches(prose: Prose, pattern: Pattern, first: number): boolean {
  const { words } = prose;
  const { keys } = pattern;
  const isSpelled = keys.every((key, i) =>
    words[first + i]?.key === key && (i === 0 || !words[first + i].opensClause)
  );
  if (!isSpelled) return false;
  if (pattern.closesClause && !closesClause(prose, first + keys.length - 1)) {
    return false;
  }
  if (words[first].opensClause) return true;
  const before = words[first - 1].key;
  if (pattern.opensClause) return /^(but|so|and)$/.test(before);
  return !(/^(kind|sort)$|should/.test(keys[0] === "i" ? keys[1] : keys[0]) &&
    CANCELS_MARKER.has(before));
}

/** The distinct markers with their counts, the most frequent first. */
export function tallyMarkers(markers: Marker[]): [Marker, number][] {
  const counts = new Map<string, [Marker, number]>();
  for (const marker of markers) {
    const [first, count] = counts.get(marker.key) ?? [marker, 0];
    counts.set(marker.key, [first, count + 1]);
  }
  return [...counts.values()].sort((a, b) => b[1] - a[1]);
}
