import { findMarkers, type Markers } from "./markers.ts";
import { type Prose, readProse } from "./prose.ts";
import { createQuoter, type Quoter } from "./quotes.ts";
import { findRepeats, type Repeats } from "./repeats.ts";
import { measureTiming, type Timing } from "./timing.ts";
import type { Reflected } from "./types.ts";

/** A record with everything measured, ready for findings to be drawn from it. */
export interface Analysis extends Prose, Repeats {
  record: Reflected;
  isPublic: boolean;
  markers: Markers;
  timing?: Timing;
  quote: Quoter;
  /** One of several ways to say the same thing: always the same for a record. */
  pick(...wordings: string[]): string;
}

/** Something that stands out in a text. */
export interface Finding {
  /** How far it stands out: 1 is worth saying, 3 is remarkable. */
  weight: number;
  paragraph: string;
  question: string;
  /** Used if it comes to three, four or five words. */
  title?: string;
  /** The word at which it quotes, so that no sentence is discussed twice. */
  at?: number;
  /** The word or phrase that it is about, so that none is discussed twice. */
  subject?: string;
}

export type Finder = (analysis: Analysis) => Finding | undefined;

export function analyse(record: Reflected, isPublic: boolean): Analysis {
  const prose = readProse(record.text);
  let seed = 0x811c9dc5;
  const stir = (value: number) => {
    seed = Math.imul(seed ^ value, 0x9e3779b1);
    return (seed ^= seed >>> 15) >>> 0;
  };
  for (const character of record.id) stir(character.charCodeAt(0));
  return {
    ...prose,
    ...findRepeats(prose),
    record,
    isPublic,
    markers: findMarkers(prose),
    timing: measureTiming(record.rhythm),
    quote: createQuoter(prose, isPublic),
    pick: (...wordings) => wordings[stir(1) % wordings.length],
  };
}

/** A weight that is 1 at `notable` and gains 1 each time the value doubles. */
export function weigh(value: number, notable: number): number {
  return value > 0 ? Math.min(3, 1 + Math.log2(value / notable)) : 0;
}
