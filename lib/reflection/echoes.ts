/** What returns from one day's writing to the next. */
import { placesOf, type Prose, readProse, stemOf } from "./text/prose.ts";
import { findRepeats, type Repeats } from "./text/repeats.ts";
import { blanked, isWhole } from "./withheld.ts";

export interface Echo {
  phrase: string;
  /** How many of the earlier runs had it. */
  runs: number;
}

const KEY_WORDS = 10;
const MAX_ECHOES = 5;

/** What a text keeps returning to: under 2 KB to store in place of the text. */
export function keyPhrases(text: string): string[] {
  return keyPhrasesOf(findRepeats(readProse(blanked(text))));
}

/** The phrases of a text that are among the `keyPhrases` of earlier ones. */
export function returningPhrasesOf(
  prose: Prose & Repeats,
  earlier: string[][],
): Echo[] {
  const own = new Set(keyPhrasesOf(prose));
  const runs = new Map<string, number>();
  for (const run of earlier) {
    for (const key of new Set(run)) {
      runs.set(key, (runs.get(key) ?? 0) + 1);
    }
  }
  // A phrase counts if it occurs at all. A single word must be a key word today too.
  const isHere = (key: string) => {
    if (own.has(key)) return true;
    if (prose.language === "unspaced") return prose.text.includes(key);
    return key.includes(" ") &&
      placesOf(prose, key.split(" ").map(stemOf)).length > 0;
  };
  const found = [...runs].filter(([key]) => isHere(key))
    .sort(([a, aRuns], [b, bRuns]) => bRuns - aRuns || b.length - a.length);
  const echoes: Echo[] = [];
  for (const [phrase, runs] of found) {
    const isNew = echoes.every((echo) => !echo.phrase.includes(phrase));
    if (isNew && echoes.length < MAX_ECHOES) echoes.push({ phrase, runs });
  }
  return echoes;
}

export function keyPhrasesOf({ phrases, topics }: Repeats): string[] {
  const words = topics.filter(({ places }) => places.length > 2);
  return [...phrases, ...words.slice(0, KEY_WORDS)].map(({ key }) => key)
    .filter(isWhole);
}
