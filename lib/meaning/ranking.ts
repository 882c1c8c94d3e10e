/** Which records are closest to a search, or to another record. */
import { closestThought, type Meaning, type Place } from "./meaning.ts";
import { apartFrom, closeness, type Vector, vectorAlong } from "./vectors.ts";

export interface Ranked {
  id: string;
  score: number;
  /** The part of its text that answers best. */
  place: Place;
}

/** Below these, what is closest is still about something else. */
const ANSWERS_SEARCH = 0.2;
const IS_RELATED = 0.18;
/** With fewer records, there is no telling what all of a writer's have in common. */
const FEWEST_TO_RELATE = 5;

/** Best first. A sentence finds a passing mention, and the gist a whole day's subject. */
export function rankForSearch(
  query: Vector,
  meanings: Map<string, Meaning>,
): Ranked[] {
  const ranked: Ranked[] = [];
  for (const [id, meaning] of meanings) {
    const best = closestThought(meaning, query);
    const score = (best.score + closeness(meaning.gist, query)) / 2;
    if (score >= ANSWERS_SEARCH) {
      ranked.push({ id, score, place: best.thought! });
    }
  }
  return ranked.sort((a, b) => b.score - a.score);
}

/** Best first. One writer's records are all alike, so only the rest is compared. */
export function rankRelated(
  id: string,
  meanings: Map<string, Meaning>,
  most: number,
): Ranked[] {
  const own = meanings.get(id);
  if (!own || meanings.size < FEWEST_TO_RELATE) return [];
  const usual = vectorAlong([...meanings.values()].map(({ gist }) => gist));
  const subject = apartFrom(own.gist, usual);
  return [...meanings]
    .map(([id, meaning]) => {
      const unusual = Math.sqrt(1 - closeness(meaning.gist, usual) ** 2);
      return { id, meaning, score: closeness(meaning.gist, subject) / unusual };
    })
    .filter((other) => other.id !== id && other.score >= IS_RELATED)
    .sort((a, b) => b.score - a.score).slice(0, most)
    .map(({ id, meaning, score }) => ({
      id,
      score,
      place: closestThought(meaning, subject).thought!,
    }));
}
