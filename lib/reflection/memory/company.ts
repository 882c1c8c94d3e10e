/** A word that follows a name around, from one record to the next. */
import type { Finding } from "../analysis.ts";
import { EMPTY_NOUNS } from "../text/lexicon.ts";
import { type Prose, sentenceOf, substanceOf } from "../text/prose.ts";
import { number } from "../wording.ts";
import { MILESTONES, type Present, sourceOf } from "./past.ts";

/** A word is near a name within this many words of its sentence. */
const REACH = 10;
const MAX_PLACES = 40;

/** The telling words near these places, each with where it stands. */
function neighbours(prose: Prose, places: number[]): Map<string, number> {
  const near = new Map<string, number>();
  for (const place of places.slice(0, MAX_PLACES)) {
    const { first, end } = sentenceOf(prose, place);
    for (
      let at = Math.max(first, place - REACH);
      at < Math.min(end, place + REACH);
      at++
    ) {
      const { key, stem, isCapital, isSpoken } = prose.words[at];
      const isTelling = !isCapital && !isSpoken && Math.abs(at - place) > 1 &&
        substanceOf(key, "english") === 1 && !EMPTY_NOUNS.has(stem);
      if (isTelling && !near.has(key)) near.set(key, at);
    }
  }
  return near;
}

export function companyOf(
  { analysis, past, thread, places }: Present,
): Finding | undefined {
  const { label, kind, stems, mentions } = thread;
  if (
    kind !== "name" || mentions.length < 2 || analysis.language !== "english"
  ) return undefined;
  const theirs = mentions.map(({ entry, places }) => ({
    entry,
    near: neighbours(entry, places),
  }));
  for (const [key, at] of neighbours(analysis, places)) {
    const { stem } = analysis.words[at];
    const together = theirs.filter(({ near }) => near.has(key));
    if (!MILESTONES.includes(together.length + 1) || stems.includes(stem)) {
      continue;
    }
    // A word that is everywhere is near everyone.
    const anywhere = past.filter(({ places }) => places.has(stem)).length;
    const { entry, near } = together.at(-1)!;
    if (together.length < anywhere * 0.5) continue;
    const source = sourceOf(entry, analysis);
    const word = analysis.quote.phrase({ first: at, end: at + 1 });
    return {
      weight: 1.9,
      paragraph: `In ${
        number(together.length + 1)
      } records now, “${label}” and the word ${word} share a sentence. On ${source.date} it was ${
        entry.quote.around(near.get(key)!)
      } Here it is ${analysis.quote.around(at)}`,
      question: `Why have “${label}” and ${word} come together ${
        number(together.length + 1)
      } times since ${source.date}?`,
      isAskedOnce: true,
      at: [at],
      subject: stems.join(" "),
      source,
    };
  }
  return undefined;
}
