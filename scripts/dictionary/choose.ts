/**
 * Chooses the dictionary's phrases, from its end to its start, since near matches
 * cost least. Each step takes the phrase that adds the most weight of strings not
 * yet covered, per byte. Strings across the join with the phrase after it count
 * too, so neighbours that often meet in prose end up side by side.
 */
import { GRAM_LENGTHS, gramsOf, toDictionary } from "./phrases.ts";

/** The best phrases by their own gain that each step tries against the join. */
const SHORTLIST_LENGTH = 1500;

/** Steps between two rankings of every phrase. */
const STEPS_PER_RANKING = 40;

const LONGEST_GRAM = Math.max(...GRAM_LENGTHS);

/** The bytes that a phrase takes in the dictionary, with the space after it. */
function sizeOf(phrase: string): number {
  return new TextEncoder().encode(toDictionary(`${phrase}\n`)).length;
}

/** The strings that no chosen phrase holds yet, numbered so that sums are quick. */
class Uncovered {
  readonly #ids = new Map<string, number>();
  readonly #weights: number[] = [];

  constructor(gramWeights: Map<string, number>) {
    for (const [gram, weight] of gramWeights) {
      if (weight > 0) this.#ids.set(gram, this.#weights.push(weight) - 1);
    }
  }

  idsIn(text: string): number[] {
    return [...new Set(gramsOf(text))].map((gram) => this.#ids.get(gram))
      .filter((id) => id !== undefined);
  }

  weigh(ids: number[]): number {
    let sum = 0;
    for (const id of ids) sum += this.#weights[id];
    return sum;
  }

  cover(text: string): void {
    for (const id of this.idsIn(text)) this.#weights[id] = 0;
  }
}

/** For each word, the words that come right before it in some phrase. */
function predecessors(phrases: string[]): Map<string, Set<string>> {
  const before = new Map<string, Set<string>>();
  for (const [first, second] of phrases.map((phrase) => phrase.split(" "))) {
    before.set(second, (before.get(second) ?? new Set<string>()).add(first));
  }
  return before;
}

/** Fills `size` bytes from `phrases`. `given` are taken whatever they gain, and go first. */
export function choosePhrases(
  phrases: string[],
  given: string[],
  gramWeights: Map<string, number>,
  size: number,
): string[] {
  const uncovered = new Uncovered(gramWeights);
  const wordsBefore = predecessors(phrases);
  const candidates = phrases.map((phrase) => ({
    phrase,
    lastWord: phrase.split(" ").at(-1)!,
    grams: uncovered.idsIn(` ${phrase} `),
    size: sizeOf(phrase),
    gain: 0,
  }));
  const chosen: string[] = [];
  let room = given.reduce((left, phrase) => left - sizeOf(phrase), size);
  let following = "";
  let shortlist = candidates;

  while (true) {
    if (chosen.length % STEPS_PER_RANKING === 0) {
      for (const one of candidates) {
        one.gain = uncovered.weigh(one.grams) / one.size;
      }
      shortlist = candidates.sort((a, b) => b.gain - a.gain).slice(
        0,
        SHORTLIST_LENGTH,
      );
    }
    const fitting = wordsBefore.get(following.split(" ")[0]);
    const joinGains = new Map<string, number>();
    let best, bestGain = 0;
    for (const one of shortlist) {
      if (one.size > room) continue;
      const { lastWord } = one;
      if (fitting?.has(lastWord) && !joinGains.has(lastWord)) {
        const alone = uncovered.weigh(uncovered.idsIn(` ${lastWord} `));
        joinGains.set(
          lastWord,
          uncovered.weigh(uncovered.idsIn(` ${lastWord} ${following}`)) - alone,
        );
      }
      const gain =
        (uncovered.weigh(one.grams) + (joinGains.get(lastWord) ?? 0)) /
        one.size;
      if (gain > bestGain) [best, bestGain] = [one, gain];
    }
    if (!best) return [...given.toReversed(), ...chosen.reverse()];
    uncovered.cover(` ${best.phrase} ${following}`);
    following = `${best.phrase} ${following}`.slice(0, LONGEST_GRAM - 1);
    chosen.push(best.phrase);
    room -= best.size;
  }
}
