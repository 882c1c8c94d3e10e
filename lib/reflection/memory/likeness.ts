/** Compares sentences by what the model made of them. */
import {
  apartFrom,
  closeness,
  type Vector,
  vectorAlong,
} from "@/lib/meaning/vectors.ts";
import { FUNCTION_WORDS } from "../text/lexicon.ts";
import type { MarkerKind } from "../text/markers.ts";
import { type Span, substanceOf, wordAt, wordsIn } from "../text/prose.ts";
import { subjectsOf } from "../text/subjects.ts";
import { isWhole } from "../withheld.ts";
import type { DatedProse } from "./entry.ts";

/** A thought that may be quoted. */
export interface Said extends Span {
  entry: DatedProse;
  quotation: string;
  /** Without what all of these entries have in common. */
  vector: Vector;
  /** Its words that are in many of the entries, such as a partner's name. */
  daily: string[];
}

/** From this `likeness` on, two thoughts are about the same thing. */
export const ALIKE = 0.4;
/** The work grows with the square, so a very long entry is read only this far. */
const MOST_THOUGHTS = 60;

/** The thoughts of each entry, or none if the model has not read it. */
export function thoughtsIn(entries: DatedProse[]): Said[][] {
  const all = entries.flatMap(({ record }) => record.meaning?.thoughts ?? []);
  const usual = vectorAlong(all.map(({ vector }) => vector));
  // What a few sentences have in common is their subject, and not the writer's manner.
  const trust = all.length / (all.length + 10);
  const names = entries.flatMap(subjectsOf).filter(({ kind }) =>
    kind === "name"
  );
  const named = new Set(names.flatMap(({ stems }) => stems));
  const isDaily = (stem: string) =>
    /^(say|said|asked|told)$/.test(stem) ||
    (substanceOf(stem, "english") === 1 &&
      entries.filter(({ places }) => places.has(stem)).length >
        (named.has(stem) ? entries.length / 4 : entries.length / 2 + 4));
  return entries.map((entry) => {
    const { meaning } = entry.record;
    if (!meaning || !entry.words.length || !entry.isQuotable()) return [];
    return meaning.thoughts.slice(0, MOST_THOUGHTS).flatMap(
      ({ start, end, vector }) => {
        const span = {
          first: wordAt(entry, start),
          end: wordAt(entry, end - 1) + 1,
        };
        const words = wordsIn(entry, span);
        // To an English model, any two sentences of another language are alike.
        const isEnglish = words.filter(({ key }) =>
          FUNCTION_WORDS.has(key)
        ).length > words.length / 4;
        if (
          !isEnglish || words.length < 6 ||
          !isWhole(entry.text.slice(start, end))
        ) return [];
        const quotation = entry.quote.passage(span);
        const daily = words.map(({ stem }) => stem).filter(isDaily);
        return [{
          ...span,
          entry,
          quotation,
          daily,
          vector: apartFrom(vector, usual, trust),
        }];
      },
    );
  });
}

/** The model makes much of a shared name or "said", so a daily word counts against a pair. */
export function likeness(a: Said, b: Said): number {
  const sharesDaily = a.daily.some((stem) => b.daily.includes(stem));
  return closeness(a.vector, b.vector) - (sharesDaily ? 0.3 : 0);
}

/** The closest thought of each other day that has one close enough, oldest first. */
export function echoesOf(said: Said, others: Said[], least = ALIKE): Said[] {
  const dayOf = ({ entry }: Said) => entry.record.day;
  const close = others.filter((other) =>
    dayOf(other) !== dayOf(said) && likeness(said, other) >= least
  )
    .sort((a, b) => likeness(said, a) - likeness(said, b));
  return [...new Map(close.map((one) => [dayOf(one), one])).values()]
    .sort((a, b) => dayOf(a).localeCompare(dayOf(b)));
}

/** The thought whose echoes are most and closest. */
export function mostEchoed(
  candidates: Said[],
  others: Said[],
  least = ALIKE,
): { said: Said; echoes: Said[] } | undefined {
  return candidates.map((said) => {
    const echoes = echoesOf(said, others, least);
    const score = echoes.reduce(
      (sum, echo) => sum + likeness(said, echo) - least / 2,
      0,
    );
    return { said, echoes, score };
  }).sort((a, b) => b.score - a.score).find(({ echoes }) => echoes.length > 0);
}

export function having(kind: MarkerKind, thoughts: Said[]): Said[] {
  return thoughts.filter(({ entry, first, end }) =>
    entry.markers(kind).some((marker) =>
      marker.first >= first && marker.first < end
    )
  );
}
